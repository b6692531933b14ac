using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Tests.Shapes;

public class ShapeLibraryTests
{
    private delegate double Wave(double seconds);

    [Fact]
    public void Like_beats_share_a_shape_and_others_do_not()
    {
        var bed = new Bed(360, leads: 1);

        var ids = new Wave[] { Narrow, Wide, Narrow, t => -Narrow(t), Wide, t => 1.1 * Narrow(t), t => 3 * Narrow(t) }
            .Select(wave => bed.Show([wave])!.Value.Id);

        Assert.Equal([0, 1, 0, 2, 1, 0, 3], ids);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(360)]
    [InlineData(1000)]
    public void Beats_line_up_within_a_millisecond_wherever_the_detector_put_their_peaks(double hertz)
    {
        var (bed, random) = (new Bed(hertz, leads: 1), new Random(1));
        bed.Show([Narrow]);

        for (var beat = 0; beat < 50; beat++)
        {
            var lagSeconds = (random.NextDouble() - 0.5) * 0.09;
            var match = bed.Show([t => Narrow(t - lagSeconds)])!.Value;

            Assert.Equal(0, match.Id);
            Assert.Equal(lagSeconds, (match.AlignedPosition - bed.Peak) / hertz, 0.001);
            Assert.InRange(match.Correlation, 0.99, 1);
        }
    }

    [Fact]
    public void A_poor_lead_does_not_split_a_shape()
    {
        var (bed, random) = (new Bed(250, leads: 2), new Random(1));

        var ids = Enumerable.Range(0, 30)
            .Select(_ => bed.Show([Narrow, _ => 50 * random.NextDouble()], [1, 0.1f])!.Value.Id);

        Assert.Equal([0], ids.Distinct());
    }

    [Fact]
    public void A_beat_that_no_lead_shows_has_no_shape()
    {
        var bed = new Bed(250, leads: 2);

        Assert.Null(bed.Show([_ => 0, Narrow], [1, 0]));
    }

    [Fact]
    public void A_burst_of_noise_neither_grows_the_library_nor_evicts_the_common_shape()
    {
        var (bed, random) = (new Bed(250, leads: 1), new Random(1));
        var usual = Enumerable.Range(0, 20).Select(_ => bed.Show([Narrow])!.Value).ToList()[^1];

        var noise = Enumerable.Range(0, 200).Select(_ => bed.Show([_ => random.NextDouble() - 0.5])!.Value).ToList();

        Assert.True(noise.DistinctBy(shape => shape.Id).Count() > ShapeLibrary.MaxShapes);
        Assert.All(noise, shape => Assert.InRange(shape.Slot, 0, ShapeLibrary.MaxShapes - 1));
        Assert.Equal(usual.Id, bed.Show([Narrow])!.Value.Id);
    }

    [Fact]
    public void Relearning_forgets_the_shapes_and_reuses_no_number()
    {
        var bed = new Bed(250, leads: 1);
        bed.Show([Narrow]);

        bed.Library.Relearn();

        var shape = bed.Show([Narrow])!.Value;
        Assert.Equal((1, 1), (shape.Id, shape.BeatCount));
    }

    private static double Narrow(double seconds) => Bump(seconds, 0.014) - (0.4 * Bump(seconds - 0.03, 0.014));

    private static double Wide(double seconds) => 1.5 * Bump(seconds, 0.05);

    private static double Bump(double seconds, double widthSeconds) => Math.Exp(-Math.Pow(seconds / widthSeconds, 2));

    /// <summary>Shows the library one beat a second.</summary>
    private sealed class Bed
    {
        private readonly BedSignal _signal;

        public Bed(double hertz, int leads)
        {
            _signal = new BedSignal(new SignalFormat(new SampleRate(hertz), [.. Enumerable.Repeat(new LeadInfo("ecg"), leads)]));
            Library = new ShapeLibrary(_signal);
        }

        public ShapeLibrary Library { get; }

        public long Peak { get; private set; }

        public ShapeMatch? Show(Wave[] waves, float[]? quality = null)
        {
            var half = _signal.Rate.SamplesIn(0.5);
            Peak = _signal.Now + half;
            foreach (var (lead, wave) in _signal.Leads.Zip(waves))
            {
                float[] samples = [.. Enumerable.Range(-half, 2 * half).Select(i => (float)wave(_signal.Rate.ToSeconds(i)))];
                lead.Append(samples, samples, samples);
            }

            return Library.Match(new BeatDraft(Peak, [.. quality ?? [1]]));
        }
    }
}
