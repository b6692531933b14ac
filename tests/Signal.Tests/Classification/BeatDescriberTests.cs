using StreamEcg.Signal.Classification;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Tests.Classification;

public class BeatDescriberTests
{
    [Fact]
    public void Features_are_finite_and_bounded_whatever_the_signal_and_the_detections()
    {
        var described = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var rate = new SampleRate(100 * Math.Pow(40, random.NextDouble()));
            var signal = new BedSignal(new SignalFormat(rate, [.. Enumerable.Repeat(new LeadInfo("ecg"), random.Next(1, 4))]));
            var (shapes, describer) = (new ShapeLibrary(signal), new BeatDescriber(signal));
            BeatDraft? previous = null;
            for (var i = 0; i < 60; i++)
            {
                var length = rate.SamplesIn(0.05 + random.NextDouble());
                Array.ForEach(signal.Leads, lead => AppendSomething(lead, length, random));
                var quality = Array.ConvertAll(signal.Leads, _ => random.Next(3) / 2f);
                var beat = new BeatDraft(signal.Now - random.Next(1, length), [.. quality]);
                beat = beat with { PreviousSample = previous?.Sample, Shape = shapes.Match(beat) };
                previous = previous is null ? null : previous with { Next = beat };
                if (previous is not null && describer.Describe(previous, isInVentricularRun: random.Next(2) == 0))
                {
                    Assert.DoesNotContain(describer.Rows.ToArray(), feature => feature is not (> -50 and < 50));
                    described++;
                }

                previous = beat;
            }
        }

        Assert.InRange(described, 500, 2400);
    }

    private static void AppendSomething(LeadSignal lead, int length, Random random)
    {
        var (kind, size) = (random.Next(6), MathF.Pow(10, random.Next(-25, 13)));
        var samples = Enumerable.Range(0, length)
            .Select(i => size * kind switch
            {
                0 => 0,
                1 => 1,
                2 => (float)i / length,
                3 => i == length / 2 ? 1 : 0,
                _ => random.NextSingle() - 0.5f,
            })
            .ToArray();
        lead.Append(kind == 0 ? [.. samples.Select(_ => float.NaN)] : samples, samples, samples);
    }
}
