using StreamEcg.Signal.Numerics;
using static StreamEcg.Signal.Rhythm.Tuning.BeatTuning;

namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>Picks some whole cycles of the patient's own rhythm, from which a later analysis can learn the QRS.</summary>
internal static class ExemplarPicker
{
    // Our choice: with the time that it takes to finish a beat, this fits the traces. The fewest beats allow for 30/min.
    private const double LongestSeconds = 6.5;
    private const int FewestBeats = 3;

    // Our choice: this far into an interval the T wave is over, and the P wave has not begun.
    private const double CutShare = 0.65;

    /// <summary>Each lead's latest finished cycles, as received; null unless enough of their beats are sound.</summary>
    public static float[][]? Pick(RhythmView view, long latestFinished, double leastSoundShare)
    {
        if (view.Beats.AgeOf(latestFinished) is not { } newest || view.Beats[newest].Interval == 0)
        {
            return null;
        }

        var (to, from, beats, sound) = (CutBefore(view.Beats[newest]), 0L, 0, 0);
        var earliest = Math.Max(view.Signal.Leads[0].Raw.Start, to - view.Rate.SamplesIn(LongestSeconds));
        for (var age = newest + 1; age < view.Beats.Count && view.Beats[age].Interval > 0; age++)
        {
            if (CutBefore(view.Beats[age]) < earliest)
            {
                break;
            }

            (from, beats, sound) = (CutBefore(view.Beats[age]), beats + 1, sound + (IsSound(view, view.Beats[age]) ? 1 : 0));
        }

        if (beats < FewestBeats || sound < leastSoundShare * beats)
        {
            return null;
        }

        var exemplars = Array.ConvertAll(view.Leads, lead => Copy(lead, from, to));
        return Array.Exists(exemplars, exemplar => exemplar.Length > 0) ? exemplars : null;
    }

    private static long CutBefore(LoggedBeat beat) => beat.Sample - (long)((1 - CutShare) * beat.Interval);

    private static bool IsSound(RhythmView view, LoggedBeat beat) => beat is { IsGood: true, FitsItsShape: true }
        && Array.Exists(view.Leads, lead => lead.KnowsUsualSwing && lead.SwingAround(beat.Sample) >= LoudShare * lead.UsualSwing);

    // The few samples that a whole lead may lack are filled with the one before.
    private static float[] Copy(LeadWatch lead, long from, long to)
    {
        if (lead.IsOff || lead.OnSince > from || !lead.IsWhole(from, to))
        {
            return [];
        }

        var samples = lead.Signal.Raw.Between(from, to).ToArray();
        if (VectorMath.AnyNaN(samples))
        {
            var last = Array.Find(samples, float.IsFinite);
            foreach (ref var sample in samples.AsSpan())
            {
                sample = last = float.IsNaN(sample) ? last : sample;
            }
        }

        return samples;
    }
}
