using StreamEcg.Signal;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Figures;

/// <summary>The table rows that several methods share.</summary>
internal static class Rows
{
    public static readonly string[] DetectionHeader = ["Records", "Beats", "Se %", "+P %", "Paper"];

    public static string[] Detection(string label, Tally tally, string paper = "") =>
        [label, $"{tally.Wanted:N0}", $"{tally.SePercent:F2}", $"{tally.PpvPercent:F2}", paper];

    /// <summary>A detector on all of mitdb, on the half that nothing was tuned on, and at a low rate.</summary>
    public static string[][] Databases(string detector, string paper)
    {
        Tally Score(string database, string[]? records = null) =>
            ReferenceRuns.Of(database, methods: new AnalysisMethods { Detector = detector }, records: records).ScoreBeats().Qrs;

        return
        [
            Detection("mitdb, all 48", Score("mitdb"), paper),
            Detection("mitdb DS2", Score("mitdb", MitdbSplit.Ds2)),
            Detection("svdb (128 Hz)", Score("svdb")),
        ];
    }

    public static string MeanAndSd(TimingErrors errors) => $"{errors.MeanMs:F1} ± {errors.SdMs:F1}";
}
