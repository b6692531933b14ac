using static StreamEcg.Signal.Rhythm.Tuning.SilenceTuning;

namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>Tells a heart that has stopped from a signal that could hide its beats.</summary>
internal sealed class QuietJudge(RhythmView view)
{
    /// <summary>Whether no beat has come for so long, on a signal that would have shown one.</summary>
    public bool HasBeenSilentFor(double seconds)
    {
        var due = view.SilentSince + view.Rate.SamplesIn(seconds);
        if (view.Now < due || !IsQuietAfterBeat(view.SilentSince, view.Now))
        {
            return false;
        }

        // There is no need to wait for the detector if there is nothing for it to find.
        foreach (var lead in view.Leads)
        {
            if (view.KnownUntil < due && !lead.IsOff && !lead.IsStill(view.KnownUntil, due))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the leads show that no beat came between two others.</summary>
    public bool IsQuietBetween(long peak, long nextPeak) =>
        IsQuietAfterBeat(peak, nextPeak - view.Rate.SamplesIn(BeforePeakSeconds));

    /// <summary>Whether the leads show that no beat came between the end of one beat's T wave and a position.</summary>
    public bool IsQuietAfterBeat(long peak, long to)
    {
        var earliest = to - view.Rate.SamplesIn(view.Doubt.IsStanding ? CheckedAfterNoiseSeconds : CheckedSeconds);
        var from = Math.Max(peak + view.Rate.SamplesIn(RepolarisationSeconds), earliest);
        return to - from < view.Rate.SamplesIn(2 * BeforePeakSeconds) || IsQuiet(from, to);
    }

    /// <summary>
    /// Whether every connected lead is quiet, or one that has just been showing the beats. While any lead is in heavy noise,
    /// being small beside the usual QRS is not enough: the quiet lead must be flat, unless asystole was known before.
    /// </summary>
    public bool IsQuiet(long from, long to)
    {
        // The start of a long stretch counts by itself, so that a lull does not make up for the noise before it.
        var split = Math.Max(from, to - view.Rate.SamplesIn(CheckedSeconds));
        var mustBeFlat = view.HeartRateBpm != 0 && (IsAnyLeadBuried(from, split) || IsAnyLeadBuried(split, to));
        var areAllQuiet = !view.AreAllLeadsOff;
        foreach (var lead in view.Leads)
        {
            var isQuiet = lead.IsQuiet(from, to) && (!mustBeFlat || (lead.IsFlat(from, split) && lead.IsFlat(split, to)));
            if (isQuiet && view.Beats.LastSample - lead.LastGoodBeat < view.Rate.SamplesIn(WitnessSeconds))
            {
                return true;
            }

            areAllQuiet &= isQuiet || lead.IsOff;
        }

        return areAllQuiet;
    }

    private bool IsAnyLeadBuried(long from, long to)
    {
        for (var lead = 0; to - from >= view.Rate.SamplesIn(ShortestNoiseSeconds) && lead < view.Leads.Length; lead++)
        {
            if (view.Leads[lead].IsBuried(from, to))
            {
                return true;
            }
        }

        return false;
    }
}
