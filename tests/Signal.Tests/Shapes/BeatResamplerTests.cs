using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Tests.Shapes;

public class BeatResamplerTests
{
    [Theory]
    [InlineData(100)]
    [InlineData(128)]
    [InlineData(360)]
    [InlineData(997.3)]
    [InlineData(4000)]
    public void Reads_the_same_wave_at_any_rate_and_from_between_samples(double hertz)
    {
        var points = Read(hertz, waveHertz: 12, position: hertz + 0.4);

        // The passband droops by 3% at this frequency.
        double Expected(int i) => Math.Sin(Math.Tau * 12 * (1 + (0.4 / hertz) + ((i - 10) / 125.0)));
        Assert.All(points, (point, i) => Assert.Equal(Expected(i), point, 0.04));
    }

    [Fact]
    public void Keeps_what_would_alias_out() =>
        Assert.All(Read(500, waveHertz: 100, position: 500), point => Assert.Equal(0, point, 0.005));

    [Fact]
    public void Repeats_the_edge_sample_beyond_the_trace() => Assert.Equal(0, Read(500, waveHertz: 12, position: 2)[0], 1e-6);

    private static float[] Read(double hertz, double waveHertz, double position)
    {
        var trace = new Trace((int)(4 * hertz));
        trace.Append([.. Enumerable.Range(0, (int)(1.9 * hertz)).Select(i => (float)Math.Sin(Math.Tau * waveHertz * i / hertz))]);
        var points = new float[32];
        new BeatResampler(new SampleRate(hertz)).Read(trace, position, 10, points);
        return points;
    }
}
