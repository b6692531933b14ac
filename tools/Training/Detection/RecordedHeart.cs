namespace StreamEcg.Training.Detection;

/// <summary>Cuts an excerpt from a real record, and varies its leads and its beats into those of other patients.</summary>
internal static class RecordedHeart
{
    public static Excerpt Draw(Random random, Excerpt record, int leads, double seconds)
    {
        var length = Math.Min(record.Length, record.Rate.SamplesIn(seconds));
        var order = Enumerable.Range(0, record.Leads.Length).ToArray();
        random.Shuffle(order);
        var cut = record.Cut(random.Next(record.Length - length + 1), length, order.Take(Math.Max(2, leads)));
        var excerpt = cut with
        {
            Leads = [.. Enumerable.Range(0, leads)
                .Select(lead => lead < cut.Leads.Length && random.Chance(0.6) ? [.. cut.Leads[lead]] : Mix(random, cut))],
        };

        if (random.Chance(0.25))
        {
            StopVentricles(random, excerpt);
        }
        else if (random.Chance(0.15))
        {
            RecordedRuns.Insert(random, excerpt);
        }

        if (random.Chance(0.1))
        {
            RaiseTWaves(random, excerpt);
        }

        if (random.Chance(0.2))
        {
            SplitConduction(random, excerpt);
        }

        return excerpt;
    }

    // An echo widens and notches every wave, as slow conduction does.
    private static void SplitConduction(Random random, Excerpt excerpt)
    {
        var delay = excerpt.Rate.SamplesIn(random.Between(0.015, 0.06));
        foreach (var lead in excerpt.Leads)
        {
            var gain = (float)random.Between(0.4, 1) * random.Sign();
            for (var i = lead.Length - 1; i >= 0; i--)
            {
                lead[i] += gain * lead[Math.Max(0, i - delay)];
            }
        }
    }

    // A lead at another angle.
    private static float[] Mix(Random random, Excerpt cut)
    {
        var (sine, cosine) = MathF.SinCos((float)random.Between(0, Math.PI));
        return [.. cut.Leads[0].Zip(cut.Leads[1], (first, second) => (first * cosine) + (second * sine))];
    }

    // Leaves the real P waves. Only beats far enough apart can lose their T wave and keep the next P wave.
    private static void StopVentricles(Random random, Excerpt excerpt)
    {
        var (rate, beats) = (excerpt.Rate, excerpt.Beats);
        var first = 1 + random.Next(beats.Count / 2);
        var last = Math.Min(beats.Count - 1, first + (random.Chance(0.3) ? random.Next(1, 4) : random.Next(4, 40)));
        var intervals = Enumerable.Range(first, Math.Max(0, last - first)).Select(i => beats[i + 1].Sample - beats[i].Sample)
            .Order().ToList();
        if (intervals.Count == 0 || intervals[intervals.Count / 2] < rate.SamplesIn(0.68))
        {
            return;
        }

        for (var i = first; i < last; i++)
        {
            var from = Math.Max(0, beats[i].Sample - rate.SamplesIn(beats[i].Code is 'N' or 'A' ? 0.075 : 0.14));
            var to = Math.Min(beats[i + 1].Sample - rate.SamplesIn(0.07), beats[i].Sample + rate.SamplesIn(0.48));
            to = beats[i + 1].Sample - to < rate.SamplesIn(0.2) && i + 1 < last
                ? beats[i + 1].Sample - rate.SamplesIn(0.075)
                : to;
            foreach (var lead in excerpt.Leads)
            {
                // The baseline after the erased beat is moved too, because a ramp between two levels would look like a wave.
                var step = lead[to] - lead[from];
                lead.AsSpan(from, Math.Max(0, to - from)).Fill(lead[from]);
                var fade = rate.SamplesIn(1.0);
                for (var j = 0; j < fade && to + j < lead.Length; j++)
                {
                    lead[to + j] -= step * (fade - j) / fade;
                }
            }
        }

        beats.RemoveRange(first, last - first);
    }

    private static void RaiseTWaves(Random random, Excerpt excerpt)
    {
        var (delay, width) = (excerpt.Rate.SamplesIn(random.Between(0.2, 0.32)), random.Between(0.03, 0.06) * excerpt.Rate.Hertz);
        foreach (var (index, lead) in excerpt.Leads.Index())
        {
            var height = excerpt.Swing(index) * random.Between(0.3, 1.3) * random.Sign();
            excerpt.Beats.ForEach(beat => Excerpt.AddBell(lead, beat.Sample + delay, width, height));
        }
    }
}
