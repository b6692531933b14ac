using StreamEcg.Signal.Scoring;

namespace StreamEcg.Accuracy.Tests;

/// <summary>Floors just under the figures of docs/accuracy.md.</summary>
public sealed class DetectionAccuracyTests
{
    [DataTheory]
    [InlineData("mitdb", ReferenceRuns.FirstLead, 99.9, 99.94)]
    [InlineData("mitdb", ReferenceRuns.AllLeads, 99.97, 99.95)]
    [InlineData("svdb", ReferenceRuns.FirstLead, 99.9, 99.95)]
    [InlineData("svdb", ReferenceRuns.AllLeads, 99.94, 99.97)]
    [InlineData("nstdb", ReferenceRuns.AllLeads, 98.8, 97.8)]
    public void Beats_are_found(string database, string leads, double sePercent, double ppvPercent)
    {
        var score = ReferenceRuns.Of(database, leads).ScoreBeats().Qrs;
        Assert.True(score.SePercent >= sePercent && score.PpvPercent >= ppvPercent, $"{score}");
    }

    // The first and last beats of a ludb record have no marks, so the twelve leads together stand in for them.
    [DataFact]
    public void Ten_second_records_give_all_their_beats()
    {
        var (missedByAll, missedByOne, falseByOne) = (0, 0, 0);
        foreach (var (all, one) in ReferenceRuns.Of("ludb", ReferenceRuns.AllLeads).Zip(ReferenceRuns.Of("ludb", "ii")))
        {
            int Unpaired(IEnumerable<long> these, IEnumerable<long> those) =>
                NearestPairs.Match([.. these], [.. those], all.Rate).Count(match => match == NearestPairs.Unpaired);
            var (allPeaks, onePeaks) = (all.Beats.Select(beat => beat.Sample), one.Beats.Select(beat => beat.Sample));
            missedByAll += Unpaired(all.Marks("ii").Where(mark => mark.IsBeat).Select(mark => mark.Sample), allPeaks);
            missedByOne += Unpaired(allPeaks, onePeaks);
            falseByOne += Unpaired(onePeaks, allPeaks);
        }

        Assert.Equal(0, missedByAll);
        Assert.InRange(missedByOne + falseByOne, 0, 10);
    }

    [DataFact]
    public void Paced_beats_have_their_spikes_and_others_have_none()
    {
        static double SpikeShare(IEnumerable<RecordRun> runs) =>
            runs.SelectMany(run => run.Beats).Average(beat => beat.SpikeSample is null ? 0 : 1);
        Assert.InRange(
            SpikeShare(ReferenceRuns.Of("mitdb", ReferenceRuns.AllLeads, records: MitdbSplit.Paced)), 0.7, 0.85);
        Assert.InRange(SpikeShare(ReferenceRuns.Of("mitdb", ReferenceRuns.AllLeads,
            records: [.. MitdbSplit.Ds1, .. MitdbSplit.Ds2])), 0, 0.001);
        Assert.InRange(SpikeShare(ReferenceRuns.Of("svdb", ReferenceRuns.AllLeads)), 0, 0.001);
    }
}
