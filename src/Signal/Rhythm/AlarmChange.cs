namespace StreamEcg.Signal.Rhythm;

/// <summary>An alarm condition began or ended. At most one condition of a kind stands at a time.</summary>
internal abstract record AlarmChange(AlarmKind Kind)
{
    /// <summary>The same change, in a count that began <paramref name="samples"/> earlier.</summary>
    public AlarmChange ShiftedBy(long samples) => this switch
    {
        ConditionBegan began =>
            began with { OnsetSample = began.OnsetSample + samples, RaisedSample = began.RaisedSample + samples },
        ConditionEnded ended => ended with { EndSample = ended.EndSample + samples },
        _ => this,
    };
}

/// <summary>A condition has been met for long enough to be raised.</summary>
/// <param name="Kind">The rule.</param>
/// <param name="OnsetSample">When the condition began; the evidence runs from here to <paramref name="RaisedSample"/>.</param>
/// <param name="RaisedSample">How much signal had been read.</param>
/// <param name="Evidence">The measured values, by names that carry their unit, such as <c>rate_bpm</c>.</param>
internal sealed record ConditionBegan(
    AlarmKind Kind, long OnsetSample, long RaisedSample, IReadOnlyDictionary<string, double> Evidence) : AlarmChange(Kind)
{
    /// <summary>Whether it is only recorded and shown, for its like was announced a short while ago and it is no worse.</summary>
    public bool IsRepeat { get; init; }
}

/// <summary>The standing condition of this kind ended at a position.</summary>
internal sealed record ConditionEnded(AlarmKind Kind, long EndSample) : AlarmChange(Kind);
