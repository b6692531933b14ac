namespace StreamEcg.Training.Detection;

/// <summary>The ways in which <see cref="Spoiler"/> changes one lead in place.</summary>
internal static class Artefacts
{
    // A monitor's narrow band, with its edges as shares of the rate.
    public static void Filter(float[] lead, double low, double high)
    {
        var (lowGain, highGain) = (1 - Math.Exp(-Math.Tau * low), 1 - Math.Exp(-Math.Tau * high));
        double baseline = lead[0], once = 0, twice = 0;
        for (var i = 0; i < lead.Length; i++)
        {
            baseline += lowGain * (lead[i] - baseline);
            once += highGain * (lead[i] - baseline - once);
            twice += highGain * (once - twice);
            lead[i] = (float)twice;
        }
    }

    public static void Resize(float[] lead, Interval time, float gain, int rampSamples)
    {
        var level = lead[time.From..time.To].Average();
        for (var i = time.From; i < time.To; i++)
        {
            var share = Math.Min(1, Math.Min(i - time.From, time.To - i) / (float)rampSamples);
            lead[i] = level + ((lead[i] - level) * float.Lerp(1, gain, share));
        }
    }

    // A loose electrode's taps look just like beats, and only another lead can refute them.
    public static void AddTaps(Random random, float[] lead, Interval time, double hertz, float swing)
    {
        var interval = hertz * random.Factor(0.3, 2);
        var width = hertz * random.Factor(0.007, 0.03);
        var height = swing * random.Between(-2, 2);
        for (double centre = time.From; centre < time.To; centre += interval * random.Between(0.1, 1.9))
        {
            Excerpt.AddBell(lead, centre, width * random.Between(0.8, 1.2), height * random.Between(0.6, 1.2));
        }
    }

    // Tremor, a pump or a railway's 16.7 Hz, which the conditioner does not remove.
    public static void AddTone(float[] lead, Interval time, double cyclesPerSample, double size)
    {
        for (var i = time.From; i < time.To; i++)
        {
            lead[i] += (float)(size * Math.Sin(Math.Tau * cyclesPerSample * (i - time.From)));
        }
    }

    // Electrode pops, and pacing spikes that the conditioner may miss: a jump that decays in a millisecond to a second.
    public static void AddPops(Random random, float[] lead, double hertz, float swing)
    {
        if (!random.Chance(0.15))
        {
            return;
        }

        var isRegular = random.Chance(0.4);
        var interval = hertz * (isRegular ? random.Between(0.6, 1.2) : random.Factor(1, 10));
        var height = swing * random.Factor(0.2, 5);
        var kept = Math.Exp(-1 / (hertz * random.Factor(0.001, isRegular ? 0.005 : 1)));
        var tailShare = random.Chance(0.5) ? 0 : 0.1;
        var (tailKept, pop, tail) = (Math.Exp(-1 / (hertz * random.Factor(0.01, 0.15))), 0.0, 0.0);
        var next = random.Next((int)interval) + (isRegular ? (int)(5 * hertz) : 0);
        for (var i = 0; i < lead.Length; i++)
        {
            if (i == next)
            {
                pop += isRegular ? height : height * random.Between(-1, 1);
                tail -= isRegular ? tailShare * height : 0;
                next += 1 + (int)(isRegular ? interval : interval * random.Between(0, 2));
            }

            lead[i] += (float)(pop + tail);
            (pop, tail) = (Math.Abs(pop) < 1e-9 ? 0 : pop * kept, Math.Abs(tail) < 1e-9 ? 0 : tail * tailKept);
        }
    }
}
