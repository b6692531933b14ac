using StreamEcg.Signal.Papers.Ghasemi;
using StreamEcg.Signal.Papers.Josko;
using StreamEcg.Signal.Papers.Pindor;
using StreamEcg.Signal.Papers.Romero;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Tests.Papers;

public class PaperMeasurementTests
{
    private const int Beats = 6;
    private const int Measured = 2;

    private static readonly Synthetic Ecg = new(500);

    private static readonly AnalysisMethods AllPapers = new()
    {
        Detector = "pindor",
        Qrs = "pindor",
        Qt = "ghasemi",
        Classifier = "josko",
        LatePotentials = "romero",
    };

    [Theory]
    [InlineData(128, 0.05)]
    [InlineData(360, 0.05)]
    [InlineData(997, 0.05)]
    [InlineData(4000, 0.05)]
    [InlineData(997, 0.08)]
    public void Pindors_bounds_enclose_the_Q_R_and_S_waves(double rateHz, double rWaveSeconds)
    {
        var ecg = new Synthetic(rateHz) { RWaveSeconds = rWaveSeconds };

        var bounds = new PindorDelineator(ecg.Bed(ecg.Samples(Beats))).Measure(ecg.Draft(Measured));

        Assert.Equal(-rWaveSeconds, ecg.Rate.ToSeconds(bounds.Onset - ecg.PeakOf(Measured)), tolerance: 0.015);
        Assert.Equal(rWaveSeconds, ecg.Rate.ToSeconds(bounds.Offset - ecg.PeakOf(Measured)), tolerance: 0.015);
    }

    [Fact]
    public void Pindors_width_does_not_depend_on_where_the_beat_falls()
    {
        var widths = Enumerable.Range(0, 16).Select(shift =>
        {
            var bounds =
                new PindorDelineator(Ecg.Bed(Ecg.Samples(Beats)[shift..])).Measure(new(Ecg.PeakOf(Measured) - shift, [1]));
            return bounds.Offset - bounds.Onset;
        });

        Assert.InRange(Assert.Single(widths.Distinct()), 40, 65);
    }

    [Theory]
    [InlineData(500, 0.38, 0.25, 1)]
    [InlineData(500, 0.46, 0.25, 1)]
    [InlineData(500, 0.38, -0.25, 1)]
    [InlineData(500, 0.38, 0.25, 2)]
    [InlineData(128, 0.38, 0.25, 1)]
    [InlineData(4000, 0.38, 0.25, 1)]
    public void Ghasemi_finds_upright_inverted_and_biphasic_T_waves(double rateHz, double tEndSeconds, double height, int lobes)
    {
        var ecg = new Synthetic(rateHz) { TEndSeconds = tEndSeconds, TWaveHeight = height, TWaveLobes = lobes };

        var qt = new GhasemiQtMeasurer(ecg.Bed(ecg.Samples(Beats)), dominantScaleMs: null).Measure(ecg.Draft(Measured));

        Assert.Equal(tEndSeconds, ecg.Rate.ToSeconds(qt.TEnd - ecg.PeakOf(Measured)), tolerance: 0.015);
        Assert.InRange(ecg.Rate.ToSeconds(qt.QrsOnset!.Value - ecg.PeakOf(Measured)), -0.055, -0.015);
        Assert.InRange(qt.Confidence, 0.85, 1);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(200)]
    public void Ghasemis_rising_points_give_both_bounds_of_a_half_sine(int width)
    {
        var sums = new HaarSums(1000);
        sums.Load([.. Enumerable.Range(-500, 1000).Select(n => Math.Abs(n) < width / 2 ? MathF.Cos(MathF.PI * n / width) : 0)]);

        Assert.All([-1, 1], side =>
            Assert.Equal(
                500 + (side * width / 2), EnergyDensityCurve.Bound(sums, 500, width, 1, side)!.Value, tolerance: 0.02 * width));
    }

    [Fact]
    public void Ghasemis_QT_is_withheld_when_noise_hides_the_T_wave()
    {
        var random = new Random(5);
        float[] noisy =
            [.. (Ecg with { TWaveHeight = 0.02 }).Samples(Beats).Select(sample => sample + (0.2f * random.NextSingle()))];

        Assert.Equal(
            MissingReason.LowConfidence, new GhasemiQtMeasurer(Ecg.Bed(noisy), null).Measure(Ecg.Draft(Measured)).Missing);
    }

    [Fact]
    public void Ghasemis_denoising_keeps_the_R_wave_and_smooths_far_from_it()
    {
        var (random, beat) = (new Random(6), new DenoisedBeat(Ecg.Rate, dominantScaleMs: 50));
        float[] noisy = [.. Ecg.Samples(Beats).Select(sample => sample + (0.2f * random.NextSingle()))];

        beat.Load(Ecg.Bed(noisy).Leads[0].Clean, Ecg.PeakOf(Measured), Synthetic.IntervalSeconds);

        var quiet = DenoisedBeat.PointAfterR(0.5)..DenoisedBeat.PointAfterR(0.7);
        Assert.Equal(0, beat.Noise[DenoisedBeat.RPoint]);
        Assert.True(
            beat.Values[quiet].Max() - beat.Values[quiet].Min() < (beat.Noise[quiet].Max() - beat.Noise[quiet].Min()) / 3);
    }

    [Theory]
    [InlineData(360)]
    [InlineData(1000)]
    public void A_step_has_Lipschitz_exponent_zero_and_an_impulse_minus_one(double rateHz)
    {
        var ecg = new Synthetic(rateHz);
        var peak = ecg.PeakOf(0);
        double Exponent(Func<int, float> signal) =>
            new LipschitzMeter(ecg.Bed([.. Enumerable.Range(0, (int)rateHz).Select(signal)])).Measure(ecg.Draft(0))!.Value;

        Assert.Equal(0, Exponent(n => n >= peak ? 1 : 0), tolerance: 0.05);
        Assert.Equal(-1, Exponent(n => n == peak ? 1 : 0), tolerance: 0.05);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(360)]
    [InlineData(1000)]
    public void Joskos_rule_calls_a_wide_beat_among_narrow_ones_ventricular(double rateHz)
    {
        var ecg = new Synthetic(rateHz);
        var (samples, wideFrom) = (ecg.Samples(Beats), (int)ecg.PeakOf(Beats - 1) - ecg.Rate.SamplesIn(0.2));
        (ecg with { RWaveSeconds = 0.16 }).Samples(Beats).AsSpan(wideFrom).CopyTo(samples.AsSpan(wideFrom));
        var classifier = new JoskoClassifier(ecg.Bed(samples));

        Assert.Equal(
            "NNNNNV", string.Concat(Enumerable.Range(0, Beats).Select(beat => classifier.Classify(ecg.Draft(beat)).Letter())));
    }

    [Theory]
    [InlineData(500)]
    [InlineData(997)]
    [InlineData(4000)]
    public void Romero_flags_only_the_beat_that_has_a_late_potential(double rateHz)
    {
        var ecg = new Synthetic(rateHz) { RWaveSeconds = 0.04 };
        var samples = LatePotentialTrial.Add(
            ecg.Samples(Beats), ecg.Rate, [ecg.PeakOf(Measured)], amplitudePercent: 10, snrDb: 60, seed: 1);
        var finder = new RomeroFinder(ecg.Bed(samples));

        var (late, normal) = (finder.Find(ecg.Draft(Measured)), finder.Find(ecg.Draft(Measured + 1)));

        Assert.Equal((true, false), (late.IsLate, normal.IsLate));
        Assert.InRange(late.HfEndMs, 70, 90);
        Assert.InRange(normal.HfEndMs, 10, 60);
    }

    [Fact]
    public void Romero_gives_no_result_below_500_hertz()
    {
        var ecg = new Synthetic(499);

        Assert.Equal(MissingReason.RateTooLow, new RomeroFinder(ecg.Bed(ecg.Samples(Beats))).Find(ecg.Draft(Measured)).Missing);
    }

    [Fact]
    public void A_lead_with_a_gap_in_the_beat_is_passed_over()
    {
        var (whole, broken) = (Ecg.Samples(Beats), Ecg.Samples(Beats));
        broken[Ecg.PeakOf(Measured) + 5] = float.NaN;
        object?[] Results(params float[][] leads)
        {
            var (bed, beat) = (Ecg.Bed(leads), Ecg.Draft(Measured, leads.Length));
            var qrs = new PindorDelineator(bed).Measure(beat);
            var qt = new GhasemiQtMeasurer(bed, null).Measure(beat);
            var late = new RomeroFinder(bed).Find(beat);
            var (beatClass, exponent) = (new JoskoClassifier(bed).Classify(beat), new LipschitzMeter(bed).Measure(beat));
            return [qrs.Missing, qt.Missing, late.Missing, beatClass, exponent, qrs, qt, late];
        }

        Assert.Equal(
            [.. Enumerable.Repeat<object>(MissingReason.SignalMissing, 3), BeatClass.Unknown, null], Results(broken)[..5]);
        Assert.Equal(Results(whole), Results(broken, whole));
    }

    [Fact]
    public void A_flat_lead_gives_no_measurement()
    {
        var (bed, beat) = (Ecg.Bed(new float[2500]), Ecg.Draft(Measured));

        Assert.Equal(MissingReason.NotFound, new PindorDelineator(bed).Measure(beat).Missing);
        Assert.Equal(MissingReason.FlatTWave, new GhasemiQtMeasurer(bed, null).Measure(beat).Missing);
        Assert.NotEqual(MissingReason.None, new RomeroFinder(bed).Find(beat).Missing);
        Assert.Null(new LipschitzMeter(bed).Measure(beat));
    }

    [Fact]
    public void All_papers_together_do_not_depend_on_the_chunks()
    {
        var samples = Ecg.Samples(12);
        var results = (int chunkSamples) => Ecg.Analyze(AllPapers, samples, chunkSamples);

        Assert.Equal(12, results(4096).Count(beat => beat is { QrsMs: not null, QtMs: not null, HfEndMs: not null }));
        Assert.Equal(results(4096), results(7));
    }

    [Theory]
    [InlineData(100, "pindor", 10.0)]
    [InlineData(100, "ghasemi", 10.0)]
    [InlineData(100, "ghasemi", 250.0)]
    [InlineData(701.3, "rizzi", null)]
    [InlineData(4000, "ghasemi", 250.0)]
    [InlineData(4000, "ghasemi", null)]
    public void Noise_with_gaps_and_jumps_gives_ordered_beats_and_finite_measurements(
        double rateHz, string detector, double? scaleMs)
    {
        var (ecg, random) = (new Synthetic(rateHz), new Random(7));
        var pieces = Enumerable.Range(0, 40).SelectMany(_ =>
        {
            var (size, isGap) = ((float)Math.Pow(10, random.Next(-3, 4)), random.Next(4) == 0);
            return Enumerable.Range(0, random.Next(1, (int)rateHz)).Select(_ => isGap ? float.NaN : size * random.NextSingle());
        });

        var beats =
            ecg.Analyze(AllPapers with { Detector = detector, DominantScaleMs = scaleMs }, [.. ecg.Samples(4), .. pieces]);

        Assert.NotEmpty(beats);
        Assert.All(beats.Zip(beats.Skip(1)), pair => Assert.True(pair.First.Sample < pair.Second.Sample));
        var durations = beats.SelectMany(beat => new[] { beat.QrsMs, beat.QtMs, beat.HfEndMs }).OfType<float>();
        Assert.All(durations, ms => Assert.InRange(ms, 1, 1500));
        Assert.All(beats.Select(beat => beat.Lipschitz).OfType<float>(), exponent => Assert.InRange(exponent, -2.01, 3.01));
    }
}
