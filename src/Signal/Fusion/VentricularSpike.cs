using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Fusion;

/// <summary>Finds the pacing spike that started a beat, and tells it from an atrial one.</summary>
internal sealed class VentricularSpike(BedSignal signal)
{
    // An atrial spike leads the conducted beat's peak by more than the first of these; a paced QRS peaks within the second.
    private const double SurelyVentricularSeconds = 0.11;
    private const double EarliestSeconds = 0.22;

    // Between the two, what follows the spike decides: a P wave stays under this share of the beat, and a QRS complex does not.
    private const double AnswerSeconds = 0.1;
    private const float LeastAnswerShare = 0.35f;
    private const double AfterPeakSeconds = 0.04;

    // One lead in four must show a smeared spike, because among twelve some lead can mimic one.
    private const int LeadsPerSmearedSpike = 4;

    private readonly SmearedSpike _smeared = new(signal.Rate);

    public long? Before(long peak) => FromConditioner(peak) ?? Smeared(peak);

    private long? FromConditioner(long peak)
    {
        var spike = long.MinValue;
        foreach (var lead in signal.Leads)
        {
            foreach (var position in lead.Spikes)
            {
                spike = position <= peak ? Math.Max(spike, position) : spike;
            }
        }

        var isVentricular = spike >= peak - signal.Rate.SamplesIn(SurelyVentricularSeconds)
            || (spike >= peak - signal.Rate.SamplesIn(EarliestSeconds) && IsAnsweredByQrs(spike, peak));
        return isVentricular ? spike : null;
    }

    private bool IsAnsweredByQrs(long spike, long peak)
    {
        var (answer, beat) = (0f, 0f);
        foreach (var lead in signal.Leads)
        {
            answer += Lanes.Swing(lead.Monitor.Between(spike, spike + signal.Rate.SamplesIn(AnswerSeconds)));
            beat += Lanes.Swing(lead.Monitor.Between(spike, peak + signal.Rate.SamplesIn(AfterPeakSeconds)));
        }

        return answer >= LeastAnswerShare * beat;
    }

    private long? Smeared(long peak)
    {
        var (first, count) = (long.MaxValue, 0);
        foreach (var lead in signal.Leads)
        {
            if (_smeared.Before(peak, lead) is { } spike)
            {
                (first, count) = (Math.Min(first, spike), count + 1);
            }
        }

        return count * LeadsPerSmearedSpike >= signal.Leads.Length ? first : null;
    }
}
