using StreamEcg.Signal.LatePotentials;
using StreamEcg.Signal.Traces;
using static StreamEcg.Signal.Tests.Measurement.TrueSignal;

namespace StreamEcg.Signal.Tests.LatePotentials;

public sealed class DefaultLatePotentialTests
{
    [Theory]
    [InlineData(500, true)]
    [InlineData(500, false)]
    [InlineData(2000, true)]
    [InlineData(2000, false)]
    public void Beats_are_flagged_only_with_late_potentials(double hertz, bool hasThem)
    {
        var record = Of(Patient(new() { HasLatePotentials = hasThem }) with { RateHz = hertz, NoiseScale = 0.5 }, 15);

        Assert.All(record.Analyze(), beat =>
        {
            Assert.Equal(hasThem, beat.Found.LatePotential);
            Assert.InRange(beat.Found.HfEndMs ?? 0, hasThem ? 70 : 1, hasThem ? 115 : 55);
        });
    }

    [Fact]
    public void Noise_is_not_taken_for_late_potentials()
    {
        var beats = Of(Patient(new(), leads: 1) with { NoiseScale = 4 }, 90).Analyze();

        Assert.InRange(beats.Count(beat => beat.Found.LatePotential == true), 0, beats.Count / 20);
    }

    [Fact]
    public void A_low_rate_gives_no_result_and_says_why() =>
        Assert.All(Of(Patient(new() { HasLatePotentials = true }) with { RateHz = 360 }, 8).Analyze(), beat =>
            Assert.Equal((null, MissingReason.RateTooLow), (beat.Found.LatePotential, beat.Found.LatePotentialMissing)));

    [Fact]
    public void Paced_beats_are_not_judged() =>
        Assert.All(Of(Patient(new() { Pacing = new(90, 160) }), 8).Analyze(), beat =>
            Assert.Equal(MissingReason.NotApplicable, beat.Found.LatePotentialMissing));

    [Theory]
    [InlineData(105, 0.95, 1.05)]
    [InlineData(80, 0.55, 0.8)]
    [InlineData(130, 0.55, 0.8)]
    [InlineData(20, 0, 0.04)]
    [InlineData(200, 0, 0.03)]
    public void The_band_gives_a_steady_envelope(double hertz, double least, double most)
    {
        var trace = new Trace(1000);
        trace.Append([.. Enumerable.Range(0, 400).Select(i => 3 + (float)Math.Sin(Math.Tau * hertz * i / 1000))]);
        var energies = new float[200];

        new HighFrequencyBand(new SampleRate(1000)).Measure(trace, 100, energies);

        Assert.All(energies, energy => Assert.InRange(Math.Sqrt(energy), least, most));
    }
}
