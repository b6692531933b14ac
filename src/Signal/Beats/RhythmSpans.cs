namespace StreamEcg.Signal;

/// <summary>A rhythm from one position up to another.</summary>
internal readonly record struct RhythmSpan(HeartRhythm Rhythm, long StartSample, long EndSample);

/// <summary>Turns changes of rhythm into spans.</summary>
internal static class RhythmSpans
{
    /// <summary>Spans that cover a stretch without a hole or an overlap. None is empty, and neighbours differ.</summary>
    public static List<RhythmSpan> Of(IEnumerable<RhythmChange> changes, long startSample, long endSample)
    {
        List<RhythmSpan> spans = startSample < endSample ? [new(HeartRhythm.Unknown, startSample, endSample)] : [];
        foreach (var change in changes.Where(change => Math.Max(change.OnsetSample, startSample) < endSample))
        {
            var onset = Math.Max(change.OnsetSample, startSample);
            while (spans is [.., var replaced] && replaced.StartSample >= onset)
            {
                spans.RemoveAt(spans.Count - 1);
            }

            var goesOn = spans is [.., var last] && last.Rhythm == change.Rhythm;
            if (spans.Count > 0)
            {
                spans[^1] = spans[^1] with { EndSample = goesOn ? endSample : onset };
            }

            if (!goesOn)
            {
                spans.Add(new(change.Rhythm, onset, endSample));
            }
        }

        return spans;
    }
}
