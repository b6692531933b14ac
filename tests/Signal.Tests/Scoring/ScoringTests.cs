using StreamEcg.Signal.Scoring;

namespace StreamEcg.Signal.Tests.Scoring;

public class ScoringTests
{
    private const char N = 'N', V = 'V', F = 'F', A = 'A', Paced = '/', Noise = '~', T = 't';
    private const char VfOn = '[', VfOff = ']', On = '(', Off = ')';

    private static readonly SampleRate Rate = new(1000);

    [Fact]
    public void The_nearest_pair_is_made_first_and_a_beat_is_used_once() =>
        Assert.Equal([NearestPairs.Unpaired, 0], NearestPairs.Match([1000, 1200], [1120], Rate));

    [Theory]
    [InlineData(-55, false)]
    [InlineData(-54, true)]
    [InlineData(54, true)]
    [InlineData(55, false)]
    public void The_window_is_150_ms_inclusive(int offset, bool isPaired) =>
        Assert.Equal(isPaired, NearestPairs.Match([1000], [1000 + offset], new SampleRate(360))[0] == 0);

    [Fact]
    public void Learning_time_fibrillation_and_other_marks_are_left_out()
    {
        var marks = Marks((500, N), (2000, N), (2500, Noise), (3000, N), (4000, VfOn), (4500, V), (6000, VfOff), (9000, VfOn));

        var score = BeatScore.Of(marks, [At(100), At(2010), At(5000), At(7000), At(9500)], Rate, fromSeconds: 1);

        Assert.Equal(new Tally(Found: 1, Missed: 1, False: 1), score.Qrs);
    }

    [Fact]
    public void A_V_label_counts_against_all_but_fusion_and_paced_beats()
    {
        var marks = Marks((1000, V), (2000, V), (3000, V), (4000, N), (5000, F), (6000, Paced), (7000, A));
        long[] calledV = [1000, 4000, 5000, 6000, 7000, 8000];
        Beat[] beats = [At(2000), .. calledV.Select(sample => At(sample) with { Class = BeatClass.Ventricular })];

        var score = BeatScore.Of(marks, beats, Rate, fromSeconds: 0);

        Assert.Equal(new Tally(Found: 1, Missed: 2, False: 3), score.Ventricular);
        Assert.Equal(new Tally(Found: 0, Missed: 1, False: 0), score.Supraventricular);
    }

    [Fact]
    public void Bounds_are_judged_only_where_they_are_marked()
    {
        var marks =
            Marks((960, On), (1000, N), (1050, Off), (1300, T), (1400, Off), (1960, On), (2000, N), (2300, T), (2400, Off));
        Beat[] beats =
        [
            At(1000) with { QrsOnset = 950, QrsOffset = 1054, TEnd = 1420, QtMs = 470 },
            At(2000) with { QrsOnset = 1970, QrsOffset = 2050, TEnd = 2600 },
        ];

        var score = BoundsScore.Of(marks, beats, Rate);

        Assert.Equal([-10, 10], score.QrsOnset.ErrorsMs);
        Assert.Equal(Math.Sqrt(200), score.QrsOnset.SdMs, tolerance: 1e-9);
        Assert.Equal((4, 100), (score.QrsOffset.MeanMs, score.QrsOffset.SePercent));
        Assert.Equal((20, 50), (score.TEnd.MeanMs, score.TEnd.SePercent));
        Assert.Equal((30, 50), (score.Qt.RmsMs, score.Qt.SePercent));
    }

    [Fact]
    public void A_global_width_ignores_the_earliest_onset_and_the_latest_offset()
    {
        var leads =
            Enumerable.Range(0, 6).Select(lead => Marks((900 + (10 * lead), On), (1000, N), (1050 + (10 * lead), Off))).ToList();

        Assert.Equal([(910, 180)], GlobalWidths.Reference(leads, Rate));
        Assert.Empty(GlobalWidths.Reference(leads.Skip(1), Rate));
        Assert.Equal([-5], GlobalWidths.Errors(leads, [At(1000) with { QrsOnset = 915, QrsMs = 175 }], Rate).ErrorsMs);
    }

    private static Beat At(long sample) => new() { Sample = sample, Class = BeatClass.Normal };

    private static ReferenceMark[] Marks(params (long Sample, char Code)[] marks) =>
        [.. marks.Select(m => new ReferenceMark(m.Sample, m.Code))];
}
