using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Papers;

/// <summary>Every paper works on one lead. This says which leads of a bed are fit for a beat.</summary>
internal static class UsableLeads
{
    // Wide enough that the choice does not flicker between leads of like quality.
    private const float ShareOfBestQuality = 0.5f;

    /// <summary>Whether a lead has every sample near the beat, and is not much noisier than the best lead.</summary>
    public static bool IsUsable(this BedSignal signal, int lead, BeatDraft beat, int samplesBefore, int samplesAfter)
    {
        var best = 0f;
        foreach (var quality in beat.LeadQuality)
        {
            best = Math.Max(best, quality);
        }

        return beat.LeadQuality[lead] >= ShareOfBestQuality * best
            && signal.Leads[lead].IsComplete(beat.Sample - samplesBefore, beat.Sample + samplesAfter + 1);
    }

    /// <summary>The first usable lead, so that a method keeps to one lead for as long as it can.</summary>
    public static int? FirstUsableLead(this BedSignal signal, BeatDraft beat, int samplesBefore, int samplesAfter)
    {
        for (var lead = 0; lead < signal.Leads.Length; lead++)
        {
            if (signal.IsUsable(lead, beat, samplesBefore, samplesAfter))
            {
                return lead;
            }
        }

        return null;
    }
}
