using StreamEcg.Devices.Simulation;

namespace StreamEcg.Signal.Tests;

/// <summary>The library as its users call it.</summary>
public class EcgAnalyzerTests
{
    private static readonly SignalFormat TwoLeads = new(new SampleRate(500), [new LeadInfo("I"), new LeadInfo("II")]);

    [Fact]
    public void Buffers_that_are_filled_again_give_beats_equal_to_those_of_one_call()
    {
        var simulator = new Simulator(new SimulationSettings("pvc") { Leads = ["I", "II"] });
        var leads = simulator.Read(10_000).Leads;
        var (whole, cut) = (new EcgAnalyzer(simulator.Format), new EcgAnalyzer(simulator.Format));
        float[][] buffers = [new float[100], new float[100]];

        List<Beat> expected = [.. whole.Add(leads), .. whole.Finish()], beats = [];
        for (var start = 0; start < leads[0].Length; start += 100)
        {
            leads[0].AsSpan(start, 100).CopyTo(buffers[0]);
            leads[1].AsSpan(start, 100).CopyTo(buffers[1]);
            beats.AddRange(cut.Add(buffers));
        }

        Assert.NotEmpty(expected);
        Assert.Equal(expected, [.. beats, .. cut.Finish()]);
    }

    [Fact]
    public void P_waves_rhythms_and_alarms_are_reported_with_the_call_that_finds_them()
    {
        var simulator = new Simulator(new SimulationSettings("mobitz-2") { Leads = ["I", "II"] });
        var analyzer = new EcgAnalyzer(simulator.Format);

        analyzer.Add(simulator.Read(60 * 500).Leads);

        Assert.Equal([HeartRhythm.Sinus, HeartRhythm.AvBlock2], analyzer.NewRhythms.Select(change => change.Rhythm));
        Assert.Contains(analyzer.NewPWaves, wave => !wave.IsConducted);
        var alarm = Assert.Single(analyzer.StandingAlarms);
        Assert.Equal(("av-block", "medium", null), (alarm.Kind, alarm.Priority, alarm.EndSample));
        Assert.Equal([alarm], analyzer.NewAlarms);

        analyzer.Add(simulator.Read(70 * 500).Leads);

        Assert.Equal(HeartRhythm.Sinus, analyzer.Rhythm);
        Assert.Empty(analyzer.StandingAlarms);
        Assert.InRange(Assert.Single(analyzer.NewAlarms).EndSample!.Value, 85 * 500, 97 * 500);
    }

    [Fact]
    public void A_beat_compares_and_prints_the_values_of_its_leads()
    {
        var beat = new Beat { Sample = 7, LeadQuality = [1, 0], LeadStMicrovolts = [null, 20] };

        Assert.Single(new HashSet<Beat> { beat, beat with { LeadQuality = [1, 0], LeadStMicrovolts = [null, 20] } });
        Assert.NotEqual(beat, beat with { LeadStMicrovolts = [0, 20] });
        Assert.Contains("LeadQuality = [1, 0]", beat.ToString());
    }

    [Fact]
    public void Wrong_settings_are_named()
    {
        static string Refusal(Func<object> create) => Assert.Throws<InputException>(create).Message;

        Assert.Contains("default", Refusal(() => new EcgAnalyzer(TwoLeads, new() { Detector = "best" })));
        Assert.Contains("10 to 250", Refusal(() => new EcgAnalyzer(TwoLeads, new() { DominantScaleMs = 0.05 })));
        Assert.Contains("100 to 4000", Refusal(() => new SampleRate(99.9)));
        Assert.Contains("100 to 4000", Refusal(() => new SignalFormat(default, TwoLeads.Leads)));
        Assert.Contains("1 to 16", Refusal(() => new SignalFormat(TwoLeads.Rate, [])));
    }

    [Fact]
    public void Wrong_calls_are_refused()
    {
        var analyzer = new EcgAnalyzer(TwoLeads);

        Assert.Throws<ArgumentException>(() => analyzer.Add(new float[5]));
        Assert.Throws<ArgumentException>(() => analyzer.Add(new float[5], new float[6]));
        Assert.Throws<ArgumentException>(() => analyzer.Add(new float[2][]));
        Assert.Throws<ArgumentOutOfRangeException>(() => analyzer.AddGap(-1));
        analyzer.Finish();
        Assert.Throws<InvalidOperationException>(() => analyzer.AddGap(1));
    }
}
