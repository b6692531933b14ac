using System.Numerics.Tensors;

namespace StreamEcg.Training.Detection;

/// <summary>Makes tachycardia from one of an excerpt's own beats, a ventricular one if there is any, laid over itself.</summary>
internal static class RecordedRuns
{
    private const double BeforePeakSeconds = 0.13;
    private const double AfterPeakSeconds = 0.42;
    private const double FadeSeconds = 0.04;

    public static void Insert(Random random, Excerpt excerpt)
    {
        var (rate, length) = (excerpt.Rate, excerpt.Length);
        var (before, after) = (rate.SamplesIn(BeforePeakSeconds), rate.SamplesIn(AfterPeakSeconds));
        var whole = excerpt.Beats.FindAll(beat => beat.Sample > before && beat.Sample + (2 * after) < length);
        var models = whole.FindAll(beat => beat.Code is 'V' or '/') is { Count: > 0 } wide ? wide : whole;
        if (models.Count == 0)
        {
            return;
        }

        var (model, interval) = (random.OneOf(models).Sample, rate.Hertz * random.Factor(0.26, 0.52));
        var first = random.OneOf(whole).Sample + (int)(1.2 * interval);
        var (from, to) = (first - before, Math.Min(length - 1, first + rate.SamplesIn(random.Factor(1, 20))));

        // The run ends where a real beat's P wave is about to begin.
        to = excerpt.Beats.Select(beat => beat.Sample - rate.SamplesIn(0.25)).FirstOrDefault(start => start > to, length - 1);
        List<int> peaks = [];
        for (double peak = first; peak < to - after; peak += interval * random.Between(0.97, 1.03))
        {
            peaks.Add((int)peak);
        }

        var (fade, gain) = ((float)rate.SamplesIn(FadeSeconds), (float)random.Factor(0.7, 1.6));
        foreach (var lead in excerpt.Leads)
        {
            var wave = lead[(model - before)..(model + after)];
            wave = [.. wave.Select((sample, i) =>
                gain * (sample - wave[0]) * Math.Min(1, Math.Min(i, (wave.Length - i) / 3f) / fade))];
            for (var i = from + 1; i < to; i++)
            {
                lead[i] = float.Lerp(lead[from], lead[to], (i - from) / (float)(to - from));
            }

            foreach (var peak in peaks)
            {
                var stretch = lead.AsSpan(peak - before, wave.Length);
                TensorPrimitives.Add(stretch, wave, stretch);
            }
        }

        excerpt.Beats.RemoveAll(beat => beat.Sample >= from && beat.Sample < to);
        excerpt.Beats.AddRange(peaks.Select(peak => (peak, 'V')));
        excerpt.Beats.Sort();
        excerpt.Unmarked.Add(new Interval(from - before, from + (before / 3)));
    }
}
