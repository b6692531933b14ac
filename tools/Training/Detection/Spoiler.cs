using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace StreamEcg.Training.Detection;

/// <summary>Does to a clean excerpt what wards do to signals. Sizes are shares of the lead's own swing.</summary>
internal sealed class Spoiler(SourceRecords sources)
{
    private const float NoisyImportance = 0.5f;

    // That of a usual beat, in millivolts. A drawn heart may have no beat to measure.
    private const float DrawnSwing = 1.2f;

    private readonly float[] _white = [.. Normal.Samples(new Random(1), 0, 1).Take(1 << 18).Select(value => (float)value)];

    public void Spoil(Random random, Excerpt excerpt, bool isDrawn)
    {
        var plan = new Plan(random, excerpt, isDrawn);
        excerpt.Importance = plan.IsMoving || plan.IsTense ? NoisyImportance : 1;
        for (var lead = 0; lead < excerpt.Leads.Length; lead++)
        {
            var swing = isDrawn ? DrawnSwing : excerpt.Swing(lead);
            ResizeOrDetach(random, excerpt, lead, plan, swing);
            AddNoises(random, excerpt, lead, plan, swing);
            AddElectrodeFaults(random, excerpt, excerpt.Leads[lead], swing);
            Record(random, excerpt.Leads[lead], excerpt.Rate.Hertz, plan, swing);
        }

        if (random.Chance(0.15))
        {
            var from = random.Next(excerpt.Length);
            excerpt.Gap = SomeSeconds(excerpt, from, random.Factor(0.1, 3));
            excerpt.Beats.RemoveAll(beat => excerpt.Gap.Contains(beat.Sample));
        }
    }

    private static void ResizeOrDetach(Random random, Excerpt excerpt, int index, Plan plan, float swing)
    {
        var lead = excerpt.Leads[index];
        if (plan.IsResized && random.Chance(0.8))
        {
            Artefacts.Resize(lead, plan.ResizeTime, (float)plan.Resize, excerpt.Rate.SamplesIn(random.Factor(0.01, 1)));
        }

        if (random.Chance(excerpt.Leads.Length > 1 ? 0.06 : 0.03))
        {
            var time = SomeTime(random, excerpt);
            var level = lead[time.From] + (random.Chance(0.5) ? 0 : swing * (float)random.Between(-5, 5));
            lead.AsSpan(time.From..time.To).Fill(level);
            excerpt.Detached.Add((index, time));
        }
    }

    // What the recorder does: a narrow band, clipping, coarse steps and a gain.
    private static void Record(Random random, float[] lead, double hertz, Plan plan, float swing)
    {
        if (plan.IsFiltered)
        {
            Artefacts.Filter(lead, plan.LowHz / hertz, plan.HighHz / hertz);
        }

        if (random.Chance(0.04))
        {
            var (level, rail) = (lead.Average(), swing * (float)random.Between(0.3, 1));
            Array.ConvertAll(lead, sample => Math.Clamp(sample, level - rail, level + rail)).CopyTo(lead, 0);
        }

        if (random.Chance(0.1))
        {
            var step = swing * (float)random.Factor(0.003, 0.04);
            Array.ConvertAll(lead, sample => step * MathF.Round(sample / step)).CopyTo(lead, 0);
        }

        TensorPrimitives.Multiply(lead, plan.Gain, lead);
    }

    private static Interval SomeTime(Random random, Excerpt excerpt)
    {
        var from = random.Chance(0.2) ? 0 : random.Next(excerpt.Length / 2);
        return random.Chance(0.5) ? new Interval(from, excerpt.Length) : SomeSeconds(excerpt, from, random.Factor(0.5, 15));
    }

    private static Interval SomeSeconds(Excerpt excerpt, int from, double seconds) =>
        new(from, Math.Min(excerpt.Length, from + excerpt.Rate.SamplesIn(seconds)));

    private void AddNoises(Random random, Excerpt excerpt, int index, Plan plan, float swing)
    {
        var lead = excerpt.Leads[index];
        Interval Time() => random.Chance(0.7) ? plan.Time : SomeTime(random, excerpt);
        if (random.Chance(plan.IsMoving ? 0.85 : 0.03))
        {
            var start = plan.MotionStart + (index / 2 * lead.Length);
            AddNoise(lead, Time(), sources.Motion[index % 2], start, swing * plan.Motion * random.Factor(0.6, 1.6));
        }

        if (random.Chance(plan.IsTense ? 0.8 : 0.03))
        {
            AddNoise(lead, Time(), random.OneOf(sources.Muscle), random.Next(), swing * random.Factor(0.02, 0.3));
        }

        if (random.Chance(plan.IsDrawn ? 0.9 : 0.3))
        {
            var (noise, size) = random.Chance(0.75)
                ? (_white, random.Factor(0.001, 0.08))
                : (random.OneOf(sources.Muscle), random.Factor(0.003, 0.05));
            AddNoise(lead, new Interval(0, lead.Length), noise, random.Next(), swing * size);
        }

        if (plan.IsHit && random.Chance(0.8))
        {
            var time = SomeSeconds(excerpt, plan.Time.From, random.Factor(0.3, 5));
            AddNoise(lead, time, random.OneOf(sources.Motion), random.Next(), swing * random.Factor(3, 40));
        }

        if (random.Chance(0.06))
        {
            Artefacts.AddTone(lead, Time(), random.Factor(12, 62) / excerpt.Rate.Hertz, swing * random.Factor(0.01, 0.2));
        }
    }

    private void AddElectrodeFaults(Random random, Excerpt excerpt, float[] lead, float swing)
    {
        if (excerpt.Leads.Length > 1 && random.Chance(0.08))
        {
            var time = SomeTime(random, excerpt);
            Artefacts.AddTaps(random, lead, time, excerpt.Rate.Hertz, swing);
            var noise = random.Chance(0.5) ? _white : sources.Muscle[0];
            AddNoise(lead, time, noise, random.Next(), swing * random.Factor(0.02, 0.2));
        }

        Artefacts.AddPops(random, lead, excerpt.Rate.Hertz, swing);
    }

    // The size is that of the noise's standard deviation.
    private void AddNoise(float[] lead, Interval time, float[] noise, int start, double size)
    {
        const float FadeSamples = 20;
        var gain = (float)size;
        start = (start & int.MaxValue) % (noise.Length - lead.Length);
        var offset = noise == _white ? 0 : noise[start + time.From];
        for (var i = time.From; i < time.To; i++)
        {
            var fade = time.To == lead.Length ? 1 : Math.Min(1, (time.To - i) / FadeSamples);
            lead[i] += gain * (noise[start + i] - offset) * fade;
        }
    }

    // What all leads of an excerpt share.
    private sealed class Plan(Random random, Excerpt excerpt, bool isDrawn)
    {
        public bool IsDrawn { get; } = isDrawn;

        public Interval Time { get; } = SomeTime(random, excerpt);

        public int MotionStart { get; } = random.Next();

        public bool IsMoving { get; } = random.Chance(0.35);

        public bool IsTense { get; } = random.Chance(0.25);

        public bool IsResized { get; } = random.Chance(0.15);

        public bool IsHit { get; } = random.Chance(0.08);

        public double Motion { get; } = random.Factor(0.04, 0.45);

        // A smooth complex at a tenth of its size is a P wave to all appearances. Missing asystole is the worse mistake, so the
        // drawn hearts, which have many such complexes, shrink less.
        public double Resize { get; } =
            excerpt.OpensWithPWaves || random.Chance(0.7) ? random.Factor(isDrawn ? 0.35 : 0.07, 0.6) : random.Factor(2, 10);

        public float Gain { get; } = (float)(random.NextDouble() switch
        {
            < 0.15 => random.Factor(0.02, 0.5),
            < 0.4 when !excerpt.OpensWithPWaves => 100,
            _ => 1,
        });

        public Interval ResizeTime { get; } = SomeTime(random, excerpt);

        public bool IsFiltered { get; } = random.Chance(0.25);

        public double LowHz { get; } = random.Factor(0.3, 4);

        public double HighHz { get; } = random.Factor(20, 70);
    }
}
