using System.Runtime.Intrinsics;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Shapes;

/// <summary>
/// The stretch over which QRS complexes are compared, in points of <see cref="BeatResampler"/>, and the sums for comparing.
/// </summary>
internal static class QrsWindow
{
    /// <summary>256 ms, which holds the widest complexes.</summary>
    public const int Length = 32;

    public const int PointsBefore = 15;

    /// <summary>Alignments tried, a point apart. The detector's peak may jump from an R wave to an S wave 60 ms away.</summary>
    public const int Shifts = 16;

    public const int ShiftsBefore = Shifts / 2;

    /// <summary>A window with room for every shift.</summary>
    public const int SearchLength = Length + Shifts;

    public const int SearchPointsBefore = PointsBefore + ShiftsBefore;

    // A lead that lacks a sample this near the peak does not show the complex.
    private const double CoreSeconds = 0.05;

    // Even a poor lead counts a little, because it may be the only one.
    private const float LeastQuality = 0.05f;

    public static LinearFit LinearFit { get; } = new(Length);

    /// <summary>How much a lead counts for a beat; 0 if it does not show the complex.</summary>
    public static float Quality(BedSignal signal, BeatDraft beat, int lead)
    {
        var core = signal.Rate.SamplesIn(CoreSeconds);
        var isShown = beat.LeadQuality[lead] > 0 && signal.Leads[lead].IsComplete(beat.Sample - core, beat.Sample + core);
        return isShown ? Math.Max(beat.LeadQuality[lead], LeastQuality) : 0;
    }

    /// <summary>
    /// 1 for equal complexes, 0 for unrelated and -1 for opposite ones. Unlike a correlation, it falls when sizes differ.
    /// </summary>
    public static float Likeness(float product, float leftEnergy, float rightEnergy) =>
        leftEnergy + rightEnergy > 0 ? 2 * product / (leftEnergy + rightEnergy) : 0;

    /// <summary>The products of a template with a search window, at every shift.</summary>
    public static (Vector256<float> Early, Vector256<float> Late) Slide(ReadOnlySpan<float> search, ReadOnlySpan<float> template)
    {
        var (early, late) = (Vector256<float>.Zero, Vector256<float>.Zero);
        for (var i = 0; i < template.Length; i++)
        {
            var points = search.Slice(i, Shifts);
            early += Vector256.Create(points) * template[i];
            late += Vector256.Create(points[ShiftsBefore..]) * template[i];
        }

        return (early, late);
    }

    /// <summary>The energy that a search window would have without its trend, at every shift.</summary>
    public static (Vector256<float> Early, Vector256<float> Late) SlidingEnergy(ReadOnlySpan<float> search)
    {
        var (early, late) = (Vector256<float>.Zero, Vector256<float>.Zero);
        for (var i = 0; i < Length; i++)
        {
            var (first, second) = (Vector256.Create(search[i..]), Vector256.Create(search[(i + ShiftsBefore)..]));
            early += first * first;
            late += second * second;
        }

        var (level, ramp) = (Slide(search, LinearFit.Level), Slide(search, LinearFit.Ramp));
        return (
            Vector256.Max(early - (level.Early * level.Early) - (ramp.Early * ramp.Early), Vector256<float>.Zero),
            Vector256.Max(late - (level.Late * level.Late) - (ramp.Late * ramp.Late), Vector256<float>.Zero));
    }

    /// <summary>The top of the parabola through the highest of the scores at every shift, in points from the middle.</summary>
    public static (float Shift, float Score) Peak(Vector256<float> early, Vector256<float> late)
    {
        Span<float> scores = stackalloc float[Shifts];
        early.CopyTo(scores);
        late.CopyTo(scores[ShiftsBefore..]);
        var best = 0;
        for (var i = 1; i < Shifts; i++)
        {
            best = scores[i] > scores[best] ? i : best;
        }

        if (best is 0 or Shifts - 1)
        {
            return (best - ShiftsBefore, scores[best]);
        }

        var slope = (scores[best + 1] - scores[best - 1]) / 2;
        var offset = slope / ((scores[best] - scores[best - 1]) + (scores[best] - scores[best + 1]));
        return (best - ShiftsBefore + offset, scores[best] + (slope * offset / 2));
    }
}
