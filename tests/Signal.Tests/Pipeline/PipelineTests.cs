using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Tests.Pipeline;

public class PipelineTests
{
    [Theory]
    [InlineData("pvc", 100)]
    [InlineData("pvc", 360)]
    [InlineData("paced", 997)]
    public void After_learning_a_beat_is_reported_within_1_s_and_finished_within_2_and_a_half(string scenario, double rateHz)
    {
        var simulator = new Simulator(new SimulationSettings(scenario) { RateHz = rateHz });
        var rate = simulator.Format.Rate;
        var analysis = new Analysis(new AnalysisSettings(simulator.Format));
        List<double> reported = [], finished = [];
        while (simulator.Position < rate.SamplesIn(60))
        {
            var output = analysis.Process(simulator.Read(1));
            var ageOf = (long peak) => rate.ToSeconds(simulator.Position - peak);
            reported.AddRange(output.DetectedPeaks.Where(peak => peak > rate.SamplesIn(3)).Select(ageOf));
            finished.AddRange(output.Beats.Select(beat => beat.Sample).Where(peak => peak > rate.SamplesIn(6)).Select(ageOf));
        }

        Assert.InRange(finished.Count, 45, 100);
        Assert.InRange(reported.Max(), 0, 1);
        Assert.InRange(finished.Max(), 0, 2.5);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(5)]
    [InlineData(60)]
    public void No_interval_spans_a_gap(double gapSeconds)
    {
        var simulator = new Simulator(new SimulationSettings("sinus"));
        var rate = simulator.Format.Rate;
        var analyzer = new EcgAnalyzer(simulator.Format);

        List<Beat> beats = [.. analyzer.Add(simulator.Read(rate.SamplesIn(15)).Leads)];
        simulator.Read(rate.SamplesIn(gapSeconds));
        beats.AddRange(analyzer.AddGap(rate.SamplesIn(gapSeconds)));
        beats.AddRange(analyzer.Add(simulator.Read(rate.SamplesIn(15)).Leads));
        beats.AddRange(analyzer.Finish());

        var firstAfterGap = beats.First(beat => beat.Sample > rate.SamplesIn(15));
        Assert.Equal([beats[0], firstAfterGap], beats.Where(beat => beat.RrMs is null));
        Assert.InRange(rate.ToSeconds(firstAfterGap.Sample), 15 + gapSeconds, 17 + gapSeconds);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(50)]
    public void A_signal_too_short_for_a_beat_gives_none(int samples)
    {
        var analyzer = new EcgAnalyzer(new SignalFormat(new SampleRate(500), [new LeadInfo("II")]));

        Assert.Empty(analyzer.Add(new float[samples]).Concat(analyzer.Finish()));
    }

    [Fact]
    public void Infinite_and_absurd_samples_count_as_missing_and_spoil_nothing_later()
    {
        var truth = new SimulationTruth();
        var simulator = new Simulator(new SimulationSettings("sinus") { Leads = ["II"] });
        var chunk = simulator.Read(20_000, truth);
        (chunk.Leads[0][3000], chunk.Leads[0][4000], chunk.Leads[0][5000]) = (float.PositiveInfinity, float.MinValue, 1e30f);
        var analyzer = new EcgAnalyzer(simulator.Format);

        List<Beat> beats = [.. analyzer.Add(chunk.Leads), .. analyzer.Finish()];
        var later = beats.FindAll(beat => beat.Sample is > 6000 and < 19_500);

        Assert.Equal(truth.Beats.Count(beat => beat.Sample is > 6000 and < 19_500), later.Count);
        Assert.All(later, beat => Assert.NotNull(beat.QrsMs));
    }

    [Fact]
    public void A_window_stays_as_it_was_cut_and_shows_nothing_past_the_readers_position()
    {
        var (trace, reader) = (new Trace(keptSamples: 4), new Trace(keptSamples: 4));
        trace.Append([0, 1, 2, 3]);

        reader.Show(trace.Cut(from: 2, next: [4, 5]), first: 2);
        trace.Append([9, 9]);
        trace.Append([9, 9]);
        reader.End = 5;

        Assert.Equal([2, 3, 4], reader.Between(0, long.MaxValue).ToArray());
    }

    [Fact]
    public void A_trace_keeps_the_newest_samples_at_their_positions()
    {
        var trace = new Trace(keptSamples: 10);
        foreach (var piece in Enumerable.Range(0, 100).Select(value => (float)value).Chunk(3))
        {
            trace.Append(piece);
            Assert.Equal(trace.Start, trace.Between(0, long.MaxValue)[0]);
        }

        var window = new float[14];
        trace.CopyTo(88, window);

        Assert.Equal([90, 90, 90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 99, 99], window);
    }
}
