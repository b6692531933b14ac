namespace StreamEcg.Signal.Rhythm.Scoring;

/// <summary>Atrial fibrillation by duration, from each alarm's onset to its end.</summary>
/// <param name="MarkedSeconds">Marked as fibrillation.</param>
/// <param name="AlarmedSeconds">Under an alarm.</param>
/// <param name="SharedSeconds">Both.</param>
/// <param name="FlutterSeconds">Under an alarm, and marked as atrial flutter.</param>
internal readonly record struct AfScore(double MarkedSeconds, double AlarmedSeconds, double SharedSeconds, double FlutterSeconds)
{
    public double SePercent => 100 * SharedSeconds / MarkedSeconds;

    /// <summary>An alarm during flutter counts as false.</summary>
    public double PpvPercent => 100 * SharedSeconds / AlarmedSeconds;

    public double PpvOutsideFlutterPercent => 100 * SharedSeconds / (AlarmedSeconds - FlutterSeconds);

    /// <param name="record">The alarms.</param>
    /// <param name="rhythms">The marks at which a rhythm begins, with their text, such as <c>(AFIB</c>.</param>
    public static AfScore Of(AlarmedRecord record, IReadOnlyList<(long Sample, string? Text)> rhythms)
    {
        var ends = rhythms.Skip(1).Select(next => record.Rate.ToSeconds(next.Sample)).Append(record.Seconds);
        var marked = rhythms.Zip(ends, (mark, end) => (mark.Text, Period: new Period(record.Rate.ToSeconds(mark.Sample), end)))
            .ToLookup(rhythm => rhythm.Text, rhythm => rhythm.Period);
        List<Period> alarmed =
            [.. record.Alarms.Where(alarm => alarm.Kind == AlarmKind.Af).Select(af => new Period(af.Onset, af.End))];
        double AlarmedIn(string rhythm) => marked[rhythm].Sum(period => alarmed.Sum(period.Overlap));
        return new(marked["(AFIB"].Sum(af => af.Seconds), alarmed.Sum(af => af.Seconds), AlarmedIn("(AFIB"), AlarmedIn("(AFL"));
    }

    public static AfScore Sum(IEnumerable<AfScore> scores) => scores.Aggregate((a, b) => new(
        a.MarkedSeconds + b.MarkedSeconds,
        a.AlarmedSeconds + b.AlarmedSeconds,
        a.SharedSeconds + b.SharedSeconds,
        a.FlutterSeconds + b.FlutterSeconds));

    public override string ToString() => FormattableString.Invariant(
        $"AF Se {SePercent:F1}% +P {PpvPercent:F1}% ({PpvOutsideFlutterPercent:F1}% outside flutter)");
}
