using StreamEcg.Signal;
using StreamEcg.Signal.Atrium;
using static StreamEcg.Signal.HeartRhythm;

namespace StreamEcg.Training.Atrium;

/// <summary>A strip as the network was shown it: from the time <c>Start</c> on, and <c>Pace</c> times as fast.</summary>
internal sealed record WaveExample(WaveStrip Strip, double Start, double Pace, bool IsSpoiled)
{
    public double FrameAt(double seconds) => WaveFrames.FrameAt((seconds - Start) / Pace);
}

/// <summary>Draws the wave network's examples: real and composed strips, at other paces, sizes and levels of noise.</summary>
internal sealed class WaveExamples(WaveCorpus corpus)
{
    public const int Frames = 224;

    private const string Composed = "";
    private const int Points = (Frames * WaveFrames.Points) + 1;
    private const double Seconds = Points / WaveFrames.PointHertz;

    // Each source comes as often as its number says.
    private static readonly (string Database, HeartRhythm? Rhythm)[] Sources =
    [
        .. new (string Database, HeartRhythm? Rhythm, int Share)[]
        {
            ("ludb", Sinus, 28), ("ludb", Af, 2), ("ludb", Flutter, 1), ("ludb", Paced, 1), ("qtdb", Unknown, 8),
            ("chapman", Sinus, 12), ("chapman", Af, 9), ("chapman", Flutter, 5),
            ("challenge-2017", Sinus, 10), ("challenge-2017", Af, 18), ("challenge-2017", null, 14), ("challenge-2017", Noise, 3),
            ("mitdb", Sinus, 14), ("mitdb", Af, 3), ("mitdb", Paced, 1), ("svdb", Sinus, 10),
            ("cpsc2021", Sinus, 1), ("cpsc2021", Af, 1), ("cudb", Vf, 3), ("nstdb", Noise, 2),
            (AtrialRecords.IntensiveCare, Unknown, 16),
            (Composed, Sinus, 18), (Composed, AvBlock2, 9), (Composed, AvBlock3, 16), (Composed, Asystole, 2),
            (Composed, Junctional, 5), (Composed, Idioventricular, 2), (Composed, Svt, 2), (Composed, Vt, 1),
            (Composed, Af, 3), (Composed, Flutter, 2),
        }.SelectMany(source => Enumerable.Repeat((source.Database, source.Rhythm), source.Share)),
    ];

    private readonly float[] _points = new float[Points];

    public WaveExample Draw(Random random, Span<float> input)
    {
        var strip = DrawStrip(random);
        var pace = random.Factor(0.87, 1.15);

        // Some examples run past an end of their strip, as the analysis does at a gap.
        var spare = strip.Seconds - (pace * Seconds);
        var start = random.Chance(0.15) ? random.Between(-1.5, spare + 1.5) : random.Between(0, spare);
        for (var i = 0; i < Points; i++)
        {
            _points[i] = strip.At(start + (pace * i / WaveFrames.PointHertz));
        }

        WaveCorpus.RemoveWander(_points, random.Factor(0.4, 0.8));
        var swing = strip.Swing ?? UsualSwing.Of(_points);
        var hasMishap = random.Chance(0.15);
        swing *= hasMishap ? AddMishap(random, swing) : 1;
        var artifact = random.Chance(0.35) ? random.Factor(0.01, 0.2) : 0;
        if (artifact > 0)
        {
            corpus.AddArtifact(_points, random, artifact * swing);
        }

        WaveCorpus.AddHiss(_points, random, swing * random.Factor(0.002, 0.03));
        var (first, end) = (-start / pace * WaveFrames.PointHertz, (strip.Seconds - start) / pace * WaveFrames.PointHertz);
        _points.AsSpan(0, (int)Math.Clamp(first, 0, Points)).Clear();
        _points.AsSpan((int)Math.Clamp(end, 0, Points)).Clear();

        // The running swing lags behind a change of gain, and artifact misleads it.
        var gain = (random.Chance(0.3) ? -1 : 1)
            * (random.Chance(0.12) ? random.Factor(0.15, 3) : random.Factor(0.7, 1.4)) / swing;
        for (var frame = 0; frame < Frames; frame++)
        {
            WaveFrames.Encode(_points.AsSpan(frame * WaveFrames.Points), (float)gain, input[(frame * WaveFrames.Channels)..]);
        }

        return new WaveExample(strip, start + (pace / WaveFrames.PointHertz), pace, artifact > 0.08 || hasMishap);
    }

    // Complexes shrink, or an electrode's jolts dwarf them, and stay complexes. Returns how far that misleads the usual swing.
    private float AddMishap(Random random, float swing)
    {
        if (random.Chance(0.4))
        {
            var (from, share) = (random.Next(Points * 2 / 3), (float)random.Factor(0.08, 0.5));
            var end = random.Chance(0.5) ? Points : random.Next(from, Points);
            for (var i = from; i < end; i++)
            {
                _points[i] *= share;
            }

            return 1;
        }

        var size = random.Factor(1, 8);
        for (var jolts = random.Next(1, 5); jolts > 0; jolts--)
        {
            var height = random.Sign() * swing * size * random.Between(0.4, 1);
            var (rise, fall) = (random.Factor(1, 25), random.Factor(15, 120));
            for (int from = random.Next(Points), i = from; i < Points; i++)
            {
                _points[i] += (float)(height * Math.Min(1, (i - from) / rise) * Math.Exp((from - i) / fall));
            }
        }

        return (float)random.Factor(1, Math.Max(1, size * 0.7));
    }

    // What is left is a real P wave on a real baseline, which nothing follows.
    private static WaveStrip WithoutSomeComplexes(WaveStrip strip, Random random)
    {
        var (points, beats, share) = ((float[])strip.Points.Clone(), new List<BeatMark>(), random.Between(0.2, 0.7));
        foreach (var beat in strip.Beats)
        {
            var cycle = strip.SinusCycles.Where(cycle => cycle.From == beat.Peak).Sum(cycle => cycle.To - cycle.From);
            var from = beat.Onset ?? (beat.Peak - 0.065);
            var to = beat.TEnd ?? (cycle > 0.75 ? beat.Peak + (0.44 * Math.Sqrt(cycle)) : 0);
            if (to == 0 || !random.Chance(share))
            {
                beats.Add(beat);
                continue;
            }

            var end = Math.Min(points.Length, to * WaveFrames.PointHertz);
            for (var i = Math.Max(0, (int)Math.Ceiling(from * WaveFrames.PointHertz)); i < end; i++)
            {
                points[i] = float.Lerp(strip.At(from), strip.At(to), (float)(((i / WaveFrames.PointHertz) - from) / (to - from)));
            }
        }

        return strip with { Points = points, Beats = beats };
    }

    private WaveStrip DrawStrip(Random random)
    {
        while (true)
        {
            var (database, rhythm) = random.OneOf(Sources);
            if (database == Composed)
            {
                return corpus.Composer.Play(new HeartScript(random, rhythm!.Value, 1.2 * Seconds), random);
            }

            if (corpus.Draw(random, database, rhythm) is { } strip)
            {
                return rhythm == Sinus && random.Chance(0.15) ? WithoutSomeComplexes(strip, random) : strip;
            }
        }
    }
}
