using MathNet.Numerics.Statistics;
using StreamEcg.Signal;

namespace StreamEcg.Accuracy.Tests.Papers;

/// <summary>What each published method must keep reaching. docs/methods.md has the current figures.</summary>
public class PaperFloorTests
{
    private static readonly AnalysisMethods Bounds = new() { Qrs = "pindor", Qt = "ghasemi" };

    [DataTheory]
    [InlineData("pindor", 99, 99)]
    [InlineData("ghasemi", 99, 99.3)]
    [InlineData("rizzi", 97.5, 98.3)]
    public void Detection_on_all_of_mitdb(string detector, double leastSePercent, double leastPpvPercent)
    {
        var qrs = ReferenceRuns.Of("mitdb", methods: new() { Detector = detector }).ScoreBeats().Qrs;

        Assert.True(qrs.SePercent >= leastSePercent && qrs.PpvPercent >= leastPpvPercent, $"{qrs}");
    }

    [DataTheory]
    [InlineData("100")]
    [InlineData("101")]
    public void Rizzi_on_the_papers_records(string record)
    {
        var qrs = ReferenceRuns.Of("mitdb", methods: new() { Detector = "rizzi" }, records: [record]).ScoreBeats().Qrs;

        Assert.True(qrs.SePercent >= 99.8 && qrs.PpvPercent >= 99.7, $"{qrs}");
    }

    [DataFact]
    public void Pindors_bounds_on_ludb()
    {
        var score = ReferenceRuns.Of("ludb", "ii", Bounds).ScoreBounds("ii");

        Assert.All([score.QrsOnset, score.QrsOffset], errors =>
            Assert.True(errors.SdMs <= 17 && Math.Abs(errors.MeanMs) <= 8 && errors.SePercent >= 98, $"{errors}"));
    }

    [DataFact]
    public void Pindors_width_on_paced_records()
    {
        var errors = ReferenceRuns.Of("ludb", ReferenceRuns.AllLeads, Bounds, ReferenceRecords.LudbPaced).ScoreGlobalWidths();

        Assert.True(errors.MeanAbsoluteMs <= 32 && errors.SePercent >= 90, $"{errors}");
    }

    [DataFact]
    public void Ghasemis_T_end_and_QT_on_ludb()
    {
        var score = ReferenceRuns.Of("ludb", "ii", Bounds).ScoreBounds("ii");

        Assert.True(score.TEnd.SePercent >= 90 && score.TEnd.SdMs <= 35, $"{score.TEnd}");
        Assert.InRange(score.Qt.RmsMs, 0, 60);
    }

    [DataFact]
    public void Joskos_rule_on_DS2()
    {
        var beats =
            ReferenceRuns.Of("mitdb", methods: new() { Classifier = "josko" }, records: MitdbSplit.Ds2).ScoreBeats();

        Assert.True(beats.Ventricular.SePercent >= 70 && beats.Ventricular.PpvPercent >= 70, $"{beats.Ventricular}");
    }

    [DataFact]
    public void The_Lipschitz_exponent_sets_V_beats_apart_from_N_beats()
    {
        var pairs = ReferenceRuns.Of("mitdb", records: MitdbSplit.Ds2)
            .SelectMany(run => Signal.Scoring.BeatComparison.Pair(run.Marks(), run.Beats, run.Rate));
        var exponents = pairs.Where(pair => pair.Test?.Lipschitz is not null)
            .ToLookup(pair => pair.Reference?.Code, pair => pair.Test!.Lipschitz!.Value);

        Assert.True(exponents['V'].LowerQuartile() > exponents['N'].UpperQuartile());
    }

    [DataTheory]
    [InlineData(10, 95, 100)]
    [InlineData(5, 85, 100)]
    [InlineData(0, 0, 7)]
    public void Romero_on_artificial_late_potentials(double amplitudePercent, double leastPercent, double mostPercent) =>
        Assert.InRange(LatePotentialTrial.Run("romero", amplitudePercent).FlaggedPercent(), leastPercent, mostPercent);
}
