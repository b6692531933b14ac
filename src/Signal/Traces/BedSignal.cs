namespace StreamEcg.Signal.Traces;

/// <summary>The recent past of all leads: all that the steps after detection may look at.</summary>
internal sealed class BedSignal
{
    /// <summary>Covers the learning period with a beat on either side, and the longest window of the alarm rules.</summary>
    public const double KeptSeconds = 12;

    /// <summary>Small beside the 1 s in which a beat is reported, and long enough that its overhead does not count.</summary>
    public const double TickSeconds = 0.1;

    public BedSignal(SignalFormat format)
    {
        Rate = format.Rate;
        Leads = [.. format.Leads.Select(lead => new LeadSignal(lead, Rate.SamplesIn(KeptSeconds)))];
    }

    public SampleRate Rate { get; }

    public LeadSignal[] Leads { get; }

    /// <summary>The position after the newest sample.</summary>
    public long Now => Leads[0].Raw.End;

    /// <summary>Whether there is a moment between two positions at which no lead has a sample.</summary>
    public bool HasGap(long from, long to)
    {
        from = Math.Max(from, Leads[0].Raw.Start);
        foreach (var lead in Leads)
        {
            if (lead.IsComplete(from, to))
            {
                return false;
            }
        }

        for (var position = from; position < to; position++)
        {
            if (IsMissingEverywhere(position))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsMissingEverywhere(long position)
    {
        foreach (var lead in Leads)
        {
            if (!float.IsNaN(lead.Raw[position]))
            {
                return false;
            }
        }

        return true;
    }
}
