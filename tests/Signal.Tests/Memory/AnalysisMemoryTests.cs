using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Tests.Rhythm;

namespace StreamEcg.Signal.Tests.Memory;

public class AnalysisMemoryTests
{
    private static readonly AnalysisMemory Learned = new SimulatedBed("sinus", 70, rateHz: 1000).Run()[^1].Memory!;

    [Fact]
    public void A_memory_comes_soon_then_regularly_and_does_not_depend_on_how_the_input_is_cut()
    {
        var bed = new SimulatedBed("pvc", 130);

        var (fine, coarse) = (bed.Run(chunkSeconds: 0.072), bed.Run(chunkSeconds: 1));

        var times = coarse.Where(output => output.Memory is not null).Select(output => output.EndSample / 250.0).ToList();
        Assert.InRange(times[0], 0, 15);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 31));
        Assert.InRange(times.Count, 5, 8);
        Assert.Equal(Stored(coarse), Stored(fine));

        static IEnumerable<byte[]> Stored(List<AnalysisOutput> outputs) =>
            outputs.Select(output => output.Memory?.ToBytes()).OfType<byte[]>();
    }

    [Fact]
    public void A_memory_is_small_and_a_doubted_one_holds_only_sizes()
    {
        var doubted = Learned.Doubted();

        Assert.InRange(Learned.ToBytes().Length, 2 * 2000, 2 * 5500);
        Assert.InRange(doubted.ToBytes().Length, 1, 100);
        Assert.Equal(doubted.ToBytes(), doubted.Doubted().ToBytes());
        Assert.All(doubted.Recall().Leads, lead => Assert.True(lead is { QrsSize: > 0.1f, StBaselineMicrovolts: null }));
    }

    [Fact]
    public void Damaged_bytes_are_no_memory()
    {
        var bytes = Learned.Doubted().ToBytes();
        for (var at = 0; at < bytes.Length; at++)
        {
            Assert.Null(AnalysisMemory.From(bytes[..at]));
            Assert.Null(AnalysisMemory.From([.. bytes[..at], (byte)(bytes[at] ^ 2), .. bytes[(at + 1)..]]));
        }
    }

    [Fact]
    public void Version_1_is_still_read()
    {
        var known = AnalysisMemory.From(Convert.FromHexString(
            "010000000000406f400000cd430764656661756c740767686173656d690102494901"
            + "0000c03f0000a0c10300000080bf0000003f000002000400de19beb1a2fad98a"))!.Recall();

        var lead = Assert.Single(known.Leads);
        Assert.Equal((250, 410), (known.ExemplarHertz, known.QtcBaselineMs));
        Assert.Equal(("default", "ghasemi"), (known.QrsMethod, known.QtMethod));
        Assert.Equal((new LeadInfo("II"), 1.5f, -20), (lead.Info, lead.QrsSize, lead.StBaselineMicrovolts));
        Assert.Equal([-1, 0, 1], lead.Exemplar);
    }

    [Theory]
    [InlineData("asystole")]
    [InlineData("vf")]
    [InlineData("vt")]
    [InlineData("noisy")]
    [InlineData("leads-off")]
    public void What_comes_in_an_arrest_or_without_a_usable_signal_is_not_remembered(string name)
    {
        var scenario = Devices.Simulation.Scenarios.Named(name);
        var outputs = new SimulatedBed(SimulatedBed.Script(scenario.Usual, (20, 100, scenario.Episodes[0].State)), 110).Run();

        Assert.Equal(outputs.First(output => output.Memory is not null).Memory!.ToBytes(), outputs[^1].Memory!.ToBytes());
    }

    [Theory]
    [InlineData(1000, 2, "default", false)]
    [InlineData(128, 1, "pindor", false)]
    [InlineData(360, 3, "rizzi", true)]
    public void An_analysis_goes_on_from_what_fits_and_counts_from_0(double rateHz, int leads, string detector, bool isWary)
    {
        var bed = new SimulatedBed("sinus", 20, rateHz, leads, seed: 2);
        var settings = new AnalysisSettings(bed.Format) { Methods = new() { Detector = detector }, Memory = Learned };
        SignalElement[] signal = [new SignalChunk([.. bed.Leads.Select(lead => lead[..1])]), new SignalChunk(
            [.. bed.Leads.Select(lead => lead[1..])])];

        var outputs = Analysis.Run(settings, signal).ToList();

        var beats = outputs.SelectMany(output => output.Beats).ToList();
        var stored = settings with { Memory = AnalysisMemory.From(Learned.ToBytes()) };
        Assert.Equal(beats, Analysis.Run(stored, [new SignalChunk(bed.Leads)]).SelectMany(output => output.Beats));
        Assert.InRange(beats.Count, bed.Truth.Beats.Count - 2, bed.Truth.Beats.Count);
        Assert.All(beats, beat => Assert.Contains(bed.Truth.Beats, real => Math.Abs(real.Sample - beat.Sample) < bed.At(0.05)));
        Assert.Null(beats[0].RrMs);
        Assert.Equal(bed.Leads[0], outputs.SelectMany(output => output.Leads[0].Raw.ToArray()));
        Assert.Equal((0, bed.Leads[0].Length), (outputs[1].FirstSample, outputs[^1].EndSample));
        Assert.Equal((isWary, false), (outputs[0].IsRelearning, outputs[^1].IsRelearning));
        Assert.Empty(outputs.SelectMany(output => output.AlarmChanges));
        Assert.Equal(Learned.Recall().QtcBaselineMs!.Value, outputs[^1].Memory!.Recall().QtcBaselineMs);
    }
}
