namespace StreamEcg.Signal;

/// <summary>The rate and the leads of a signal.</summary>
public sealed class SignalFormat
{
    /// <summary>The most leads analysed together: the twelve standard leads, X, Y and Z, and one to spare.</summary>
    internal const int MaxLeads = 16;

    /// <summary>Describes a signal.</summary>
    /// <exception cref="InputException">There is no lead, or more than 16.</exception>
    public SignalFormat(SampleRate rate, IReadOnlyList<LeadInfo> leads)
    {
        ArgumentNullException.ThrowIfNull(leads);
        if (leads.Count is < 1 or > MaxLeads)
        {
            throw new InputException(
                $"The signal has {leads.Count} leads; 1 to {MaxLeads} can be analysed. Choose the leads to use.");
        }

        // A default SampleRate has skipped its own check.
        Rate = new SampleRate(rate.Hertz);
        Leads = [.. leads];
    }

    /// <summary>The rate of every lead.</summary>
    public SampleRate Rate { get; }

    /// <summary>The leads, in the order of their samples.</summary>
    public IReadOnlyList<LeadInfo> Leads { get; }

    /// <summary>Whether samples of the other format could continue these.</summary>
    internal bool IsLike(SignalFormat other) => Rate == other.Rate && Leads.SequenceEqual(other.Leads);
}
