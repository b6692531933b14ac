using CsCheck;

namespace StreamEcg.Signal.Tests.Detection;

/// <summary>What must not change the beats, on rhythms with premature wide beats, hum and noise.</summary>
public sealed class DetectionPropertyTests
{
    private const int Cases = 25;
    private const double Seconds = 20;

    private static readonly Gen<double[]> Rhythms = Gen.Double[0.5, 1.3].Array[40].Select(intervals =>
        intervals.Select((_, last) => intervals[..(last + 1)].Sum()).Where(time => time < Seconds - 0.5).ToArray());

    [Fact]
    public void Inverting() => ForAll(Rhythms, times =>
        Assert.Equal(Sketch.BeatTimes(Draw(times)), Sketch.BeatTimes(Changed(Draw(times), sample => -sample))));

    [Fact]
    public void Scaling() => ForAll(Gen.Select(Rhythms, Gen.Double[-4, 7]), drawn =>
    {
        var (times, gain) = (drawn.Item1, (float)Math.Pow(10, drawn.Item2));
        Sketch.AssertTimes(Sketch.BeatTimes(Draw(times)), Sketch.BeatTimes(Changed(Draw(times), sample => sample * gain)), 0.003);
    });

    [Fact]
    public void Offsetting() => ForAll(Gen.Select(Rhythms, Gen.Float[-3000, 3000]), drawn =>
    {
        var (times, offset) = drawn;
        Sketch.AssertTimes(
            Sketch.BeatTimes(Draw(times)), Sketch.BeatTimes(Changed(Draw(times), sample => sample + offset)), 0.003);
    });

    [Fact]
    public void Resampling() => ForAll(Gen.Select(Rhythms, Gen.Double[125, 1000]), drawn =>
        Sketch.AssertTimes(drawn.Item1, Sketch.BeatTimes(Draw(drawn.Item1, drawn.Item2)), 0.012));

    [Fact]
    public void Chunking() => ForAll(Gen.Select(Rhythms, Gen.Double[100, 1000], Gen.Int[1, 700], Gen.Double[0, Seconds]), drawn =>
    {
        var (times, hertz, chunkSamples, gap) = drawn;
        Sketch[] leads =
        [
            Draw(times, hertz).Missing(gap, gap + 0.7).Missing(3, 3.02),
            Draw(times, hertz).Noise(0.4, 5, 12).Missing(gap + 0.3, gap + 2),
        ];
        List<Beat> Beats(int chunk) => [.. Sketch.Analyze(leads, chunk).SelectMany(output => output.Beats)];
        Assert.Equal(Beats(int.MaxValue), Beats(chunkSamples));
    });

    // CsCheck's own seed fixes only the first case.
    private static void ForAll<T>(Gen<T> generator, Action<T> assertion)
    {
        var random = new PCG(1, 1);
        for (var i = 0; i < Cases; i++)
        {
            assertion(generator.Generate(random, null, out _));
        }
    }

    private static Sketch Draw(double[] times, double hertz = 360) => new Sketch(hertz, Seconds)
        .Beats([.. times.Where((_, i) => i % 5 != 3)])
        .WideBeats([.. times.Where((_, i) => i % 5 == 3)])
        .Add(time => (0.3 * Math.Sin(1.9 * time)) + (0.05 * Math.Sin(Math.Tau * 50 * time)))
        .Noise(0.01);

    private static Sketch Changed(Sketch lead, Converter<float, float> change)
    {
        Array.ConvertAll(lead.Samples, change).CopyTo(lead.Samples, 0);
        return lead;
    }
}
