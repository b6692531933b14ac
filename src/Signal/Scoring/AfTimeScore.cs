namespace StreamEcg.Signal.Scoring;

/// <summary>Time in atrial fibrillation or flutter, which count as one: by the marks, by the analysis, and by both.</summary>
internal readonly record struct AfTimeScore(double MarkedSeconds, double NamedSeconds, double SharedSeconds)
{
    public double SePercent => 100 * SharedSeconds / MarkedSeconds;

    public double PpvPercent => 100 * SharedSeconds / NamedSeconds;

    /// <param name="marks">The marks at which a rhythm begins, with their text, such as <c>(AFIB</c>.</param>
    /// <param name="spans">The rhythms of the whole record.</param>
    /// <param name="rate">The record's rate.</param>
    public static AfTimeScore Of(
        IReadOnlyList<(long Sample, string? Text)> marks, IReadOnlyList<RhythmSpan> spans, SampleRate rate)
    {
        var ends = marks.Skip(1).Select(next => next.Sample).Append(spans.Count > 0 ? spans[^1].EndSample : 0);
        var marked = marks.Zip(ends).Where(span => span.First.Text is "(AFIB" or "(AFL")
            .Select(span => (Start: span.First.Sample, End: span.Second))
            .ToList();
        var named = spans.Where(span => span.Rhythm.IsAfOrFlutter()).ToList();
        var shared = marked.Sum(af => named.Sum(span =>
            Math.Max(0, Math.Min(af.End, span.EndSample) - Math.Max(af.Start, span.StartSample))));
        return new(
            rate.ToSeconds(marked.Sum(af => af.End - af.Start)),
            rate.ToSeconds(named.Sum(span => span.EndSample - span.StartSample)),
            rate.ToSeconds(shared));
    }

    public static AfTimeScore Sum(IEnumerable<AfTimeScore> scores) => scores.Aggregate(default(AfTimeScore), (a, b) =>
        new(a.MarkedSeconds + b.MarkedSeconds, a.NamedSeconds + b.NamedSeconds, a.SharedSeconds + b.SharedSeconds));

    public override string ToString() =>
        FormattableString.Invariant($"AF Se {SePercent:F1}% +P {PpvPercent:F1}% of {MarkedSeconds / 60:F0} min");
}
