using System.CommandLine;
using StreamEcg.Signal;
using StreamEcg.Signal.Measurement;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Training.Measurement;

/// <summary>The command that fits the QRS and T-wave networks, or cross-validates them.</summary>
internal static class BoundsTraining
{
    private const int LudbLeadII = 1;

    private static readonly string[] LudbPaced = ["8", "34", "45", "74", "90", "93", "95", "104", "111"];

    public static Command Command()
    {
        var folds =
            new Option<int?>("--folds") { Description = "Write no weights: cross-validate by record in this many folds." };
        var command = new Command("bounds", "QRS onset, QRS offset and T end, from ludb and qtdb.") { folds };
        command.SetAction(parsed =>
        {
            var ludb = MarkedRecord.ReadAll("ludb", TrainingSets.Ludb, null);
            var qtdb = MarkedRecord.ReadAll("qtdb", TrainingSets.Qtdb, "q1c");
            if (parsed.GetValue(folds) is { } count)
            {
                CrossValidate(ludb, qtdb, count);
                return;
            }

            var networks = Fit(ludb, qtdb);
            Workspace.Save(networks.Qrs, Path.Combine("Measurement", WaveNetworks.QrsFile));
            Workspace.Save(networks.TWave, Path.Combine("Measurement", WaveNetworks.TWaveFile));
            Report(ludb, qtdb, _ => networks);
        });
        return command;
    }

    /// <summary>Prints the errors of the whole analysis, each record with the networks chosen for it.</summary>
    private static void Report(List<MarkedRecord> ludb, List<MarkedRecord> qtdb, Func<MarkedRecord, WaveNetworks> networks)
    {
        List<Beat> Analyze(MarkedRecord record, Range leads)
        {
            var format = new SignalFormat(record.Format.Rate, record.Format.Leads.ToArray()[leads]);
            var settings = new AnalysisSettings(format) with { Methods = new AnalysisMethods { Networks = networks(record) } };
            return [.. Analysis.Run(settings, [new SignalChunk(record.Leads[leads])]).SelectMany(output => output.Beats)];
        }

        void Print(string title, List<MarkedRecord> records, int lead)
        {
            var score = BoundsScore.Pool(
                records.Select(
                    record => BoundsScore.Of(record.Marks[lead], Analyze(record, lead..(lead + 1)), record.Format.Rate)));
            Console.WriteLine(
                $"{title}\n  QRS onset  {score.QrsOnset}\n  QRS offset {score.QrsOffset}\n  T end      {score.TEnd}");
        }

        Print("ludb, lead ii", ludb, LudbLeadII);
        Print("qtdb, first signal", qtdb, 0);
        Print("qtdb, first signal, without sel102 and sel104", qtdb.FindAll(record => !record.HasSmearedSpikes), 0);
        var paced = TimingErrors.Pool(ludb
            .Where(record => LudbPaced.Contains(record.Name))
            .Select(record => GlobalWidths.Errors(record.Marks, Analyze(record, ..), record.Format.Rate)));
        Console.WriteLine($"ludb, paced, 12 leads\n  QRS width  {paced}, mean absolute error {paced.MeanAbsoluteMs:F1} ms");
    }

    private static WaveNetworks Fit(IEnumerable<MarkedRecord> ludb, IEnumerable<MarkedRecord> qtdb)
    {
        var fitting = new WaveFitting(
            [.. ludb.Select(RecordedBeats.Of)], [.. qtdb.Where(record => !record.IsHeldOut).Select(RecordedBeats.Of)]);
        return new WaveNetworks(fitting.FitQrs(), fitting.FitTWave());
    }

    private static void CrossValidate(List<MarkedRecord> ludb, List<MarkedRecord> qtdb, int folds)
    {
        if (folds < 2)
        {
            throw new InputException($"Cross-validation needs two folds or more, not {folds}.");
        }

        int FoldOf(MarkedRecord record) => Math.Max(ludb.IndexOf(record), qtdb.IndexOf(record)) % folds;
        var networks = Enumerable.Range(0, folds)
            .Select(fold => Fit(ludb.Where(record => FoldOf(record) != fold), qtdb.Where(record => FoldOf(record) != fold)))
            .ToList();
        Report(ludb, qtdb, record => networks[FoldOf(record)]);
    }
}
