namespace StreamEcg.Signal.Scoring;

/// <summary>Short records, each with the rhythm that its label gives and the one that was named for longest.</summary>
/// <param name="Strips">A label is null if it is none of our names, and then only says that the atria do not fibrillate.</param>
internal sealed record StripScore(IReadOnlyList<(HeartRhythm? Label, HeartRhythm Named)> Strips)
{
    /// <summary>A table in the database's folder, whose first two columns are <c>record</c> and <c>rhythm</c>.</summary>
    public const string LabelFile = "REFERENCE.csv";

    /// <summary>Fibrillation and flutter count as one.</summary>
    public Tally Af => new(Count(isAf: true, isNamedAf: true), Count(true, false), Count(false, true));

    public double AfF1Percent => 200.0 * Af.Found / ((2 * Af.Found) + Af.Missed + Af.False);

    /// <summary>The labels in the lines of a <see cref="LabelFile"/>; none if it has other columns.</summary>
    public static Dictionary<string, HeartRhythm?> LabelsIn(IEnumerable<string> lines)
    {
        var rows = lines.Select(line => line.Split(',', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length > 1)
            .ToList();
        return rows is [["record", "rhythm", ..], ..]
            ? rows.Skip(1).DistinctBy(cells => cells[0])
                .ToDictionary(cells => cells[0], cells => EnumNames.Find<HeartRhythm>(cells[1]))
            : [];
    }

    /// <summary>The rhythm that lasts longest, unknown aside.</summary>
    public static HeartRhythm Longest(IEnumerable<RhythmSpan> spans) => spans.Where(span => span.Rhythm != HeartRhythm.Unknown)
        .GroupBy(span => span.Rhythm)
        .MaxBy(rhythm => rhythm.Sum(span => span.EndSample - span.StartSample))?.Key ?? HeartRhythm.Unknown;

    /// <summary>The share of a rhythm's strips that were named so; NaN if it has none.</summary>
    public double SePercent(HeartRhythm rhythm) =>
        100.0 * Strips.Count(strip => strip.Label == rhythm && strip.Named == rhythm)
            / Strips.Count(strip => strip.Label == rhythm);

    public override string ToString() => FormattableString.Invariant(
        $"AF F1 {AfF1Percent:F1}%, {Af}; sinus {SePercent(HeartRhythm.Sinus):F1}%; flutter {SePercent(HeartRhythm.Flutter):F1}%");

    private int Count(bool isAf, bool isNamedAf) =>
        Strips.Count(strip => (strip.Label?.IsAfOrFlutter() ?? false) == isAf && strip.Named.IsAfOrFlutter() == isNamedAf);
}
