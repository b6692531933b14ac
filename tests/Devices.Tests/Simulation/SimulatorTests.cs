using StreamEcg.Devices.Simulation;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Tests.Simulation;

public class SimulatorTests
{
    [Fact]
    public void Every_scenario_gives_the_same_signal_and_truth_however_it_is_read()
    {
        var random = new Random(1);
        foreach (var scenario in Scenarios.All)
        {
            var settings = new SimulationSettings(scenario) { RateHz = 128.5, Leads = ["V1"] };
            var (wholeTruth, cutTruth, cutter) = (new SimulationTruth(), new SimulationTruth(), new Simulator(settings));
            var whole = new Simulator(settings).Read(8000, wholeTruth).Leads[0];
            List<float> cut = [];
            while (cut.Count < whole.Length)
            {
                cut.AddRange(cutter.Read(Math.Min(random.Next(1, 40), whole.Length - cut.Count), cutTruth).Leads[0]);
            }

            Assert.True(whole.SequenceEqual(cut), scenario.Name);
            Assert.Equal(wholeTruth.Beats, cutTruth.Beats);
            Assert.Equal(wholeTruth.Events, cutTruth.Events);
        }
    }

    [Fact]
    public void Another_seed_is_another_patient()
    {
        static float[] Samples(int seed) => new Simulator(new("sinus") { Seed = seed }).Read(500).Leads[0];

        Assert.NotEqual(Samples(1), Samples(2));
    }

    [Theory]
    [InlineData("sinus")]
    [InlineData("pvc")]
    [InlineData("implant")]
    public void The_true_marks_are_where_the_waveform_leaves_and_meets_the_baseline(string scenario)
    {
        var simulator = new Simulator(new(scenario) { RateHz = 1000, Leads = ["X", "Y", "Z"], NoiseScale = 0 });
        simulator.Pacing = scenario == "implant" ? new Pacing(80, 170) { HasVisibleSpikes = false } : null;
        var truth = new SimulationTruth();
        var leads = simulator.Read(30_000, truth).Leads;
        double Size(double position) => Math.Sqrt(leads.Sum(lead => Math.Pow(lead[(int)position], 2)));

        Assert.All(truth.Beats.SkipLast(1), beat =>
        {
            Assert.Equal((0, 0), (Size(beat.QrsOnset), Size(beat.TEnd + 1)));
            Assert.InRange(Size(beat.QrsOffset), 0, 0.015);
            Assert.All(
                [beat.QrsOnset + 6, beat.QrsOffset - 5, beat.TEnd - 10], inside => Assert.InRange(Size(inside), 0.02, 0.3));
            Assert.InRange(Size(beat.Sample), 1, 3);
        });
    }

    [Fact]
    public void Samples_are_whole_steps_of_the_stated_resolution()
    {
        var simulator = new Simulator(new("noisy") { Leads = LeadVectors.First(15), RateHz = 100 });
        var step = simulator.Format.Leads[14].Resolution!.Value;

        Assert.All(simulator.Read(4000).Leads[14], sample => Assert.Equal((float)(Math.Round(sample / step) * step), sample));
    }

    [Fact]
    public void QT_shortens_as_the_rate_rises()
    {
        var truth = Truth(new Simulator(new("extreme-tachy") { RateHz = 1000 }), 69);

        Assert.InRange(truth.Beats[10].TEnd - truth.Beats[10].QrsOnset, 360, 390);
        Assert.InRange(truth.Beats[^1].TEnd - truth.Beats[^1].QrsOnset, 270, 300);
    }

    [Fact]
    public void Episodes_recur()
    {
        var events = Truth(new Simulator(new("vt") { RateHz = 100 }), 450).Events;

        Assert.Equal([3, 22, 42], events.Select(episode => (int)(episode.OnsetSample / 1000)));
    }

    [Fact]
    public void Pacing_can_be_steered_while_the_signal_runs()
    {
        var simulator = new Simulator(new(Scenarios.Implant) { RateHz = 1000 });
        Assert.All(Truth(simulator, 10).Beats, beat => Assert.Equal(BeatClass.Normal, beat.Class));

        simulator.Pacing = new Pacing(90, 143, Site: 0.3) { FusionShare = 0.1, EctopicShare = 0.1, CaptureLossShare = 0.1 };
        var paced = Truth(simulator, 90);
        simulator.Pacing = null;

        var beats = paced.Beats.ToLookup(beat => beat.Class);
        Assert.All(beats[BeatClass.Paced], beat => Assert.Equal(143, beat.QrsOffset - beat.QrsOnset, 0.01));
        Assert.InRange(beats[BeatClass.Paced].Count(), 80, 115);
        Assert.All(
            [BeatClass.Fusion, BeatClass.Ventricular, BeatClass.Normal], other => Assert.InRange(beats[other].Count(), 4, 25));
        Assert.Contains(paced.Spikes, spike => !spike.IsCaptured);
        Assert.All(Truth(simulator, 10).Beats.Skip(2), beat => Assert.Equal(BeatClass.Normal, beat.Class));
    }

    [Fact]
    public void Unknown_names_are_refused_with_the_choices()
    {
        Assert.Contains(
            "asystole", Assert.Throws<InputException>(() => Scenarios.Named("flatline")).Message, StringComparison.Ordinal);
        Assert.Contains("aVF", Assert.Throws<InputException>(() => LeadVectors.Find("V9")).Message, StringComparison.Ordinal);
        Assert.Same(Scenarios.Named("sinus"), Scenarios.Named("Normal"));
    }

    private static SimulationTruth Truth(Simulator simulator, double seconds)
    {
        var truth = new SimulationTruth();
        simulator.Read(simulator.Format.Rate.SamplesIn(seconds), truth);
        return truth;
    }
}
