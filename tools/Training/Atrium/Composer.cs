using StreamEcg.Signal;
using StreamEcg.Signal.Atrium;

namespace StreamEcg.Training.Atrium;

/// <summary>
/// Plays a script with waves cut from real records: one patient's P waves, another's QRST complexes, a third's ectopic beats.
/// The databases hold almost no heart block, and drawn waves would not carry over.
/// </summary>
internal sealed class Composer
{
    private const double UWaveSeconds = 0.16, FadeSeconds = 0.08;
    private const double BeforeWideSeconds = 0.11, AfterWideSeconds = 0.5;

    private readonly List<Piece[]> _pWaves = [], _complexes = [], _wideComplexes = [];

    /// <param name="marked">Strips of sinus rhythm whose waves are marked.</param>
    /// <param name="ectopic">Strips with ventricular beats, by record.</param>
    public Composer(IEnumerable<WaveStrip> marked, IEnumerable<IEnumerable<WaveStrip>> ectopic)
    {
        foreach (var strip in marked.Where(strip => strip.PWaves.Count > 2))
        {
            _pWaves.Add([.. strip.PWaves.Select(wave => new Piece(strip, wave.Onset, wave.Peak, wave.Offset, wave.Offset))]);
            _complexes.Add([.. strip.Beats.Where(beat => beat is { Onset: not null, TEnd: not null })
                .Select(beat => Complex(strip, beat))]);
        }

        // Each strip with such beats is one focus, and a record gives no more than a few.
        _wideComplexes.AddRange(ectopic.SelectMany(strips => strips.Select(WideComplexes).Where(found => found.Length > 0)
            .Chunk(8).Select(some => some[^1]).Take(12)));
        _complexes.RemoveAll(pieces => pieces.Length == 0);
    }

    /// <summary>One lead, in which a usual complex swings by about 1.</summary>
    public WaveStrip Play(HeartScript script, Random random)
    {
        var strip = new WaveStrip(new float[(int)(script.Seconds * WaveFrames.PointHertz)], script.Rhythm)
        {
            HasEveryBeat = true,
            Marked = [(0, script.Seconds)],
            Swing = script.Rhythm == HeartRhythm.Asystole ? (float)random.Factor(0.15, 1) : null,
        };
        AddPWaves(strip, script, random);
        AddBeats(strip, script, random);
        if (script.Rhythm is HeartRhythm.Af or HeartRhythm.Flutter)
        {
            AddAtrialWaves(strip.Points, script.FlutterSeconds, random);
        }

        return strip;
    }

    private static Piece Complex(WaveStrip strip, BeatMark beat)
    {
        var tEnd = beat.TEnd!.Value;
        var nextP = strip.PWaves.Select(wave => wave.Onset).FirstOrDefault(onset => onset > beat.Peak, tEnd);
        return new Piece(strip, beat.Onset!.Value, beat.Peak, tEnd, Math.Clamp(nextP, tEnd, tEnd + UWaveSeconds));
    }

    private static Piece[] WideComplexes(WaveStrip strip) =>
    [
        .. strip.Beats.Zip(strip.Beats.Skip(1))
            .Where(pair => pair.First is { Class: BeatClass.Ventricular, Peak: > BeforeWideSeconds }
                && pair.Second.Peak - pair.First.Peak > AfterWideSeconds + 0.25)
            .Select(pair => pair.First.Peak).Take(1)
            .Select(peak => new Piece(strip, peak - BeforeWideSeconds, peak, peak + AfterWideSeconds, peak + AfterWideSeconds)),
    ];

    // A sawtooth for flutter; for fibrillation the same with a wandering rate and size.
    private static void AddAtrialWaves(float[] points, double flutterSeconds, Random random)
    {
        var isFlutter = flutterSeconds > 0;
        var (hertz, size) = isFlutter
            ? (1 / flutterSeconds, random.Factor(0.03, 0.2))
            : (random.Between(5, 8.5), random.Factor(0.005, 0.08));
        var (second, third, lag) = (random.Between(0.1, 0.6), random.Between(0, 0.3), random.Between(0, Math.Tau));
        double phase = 0, drift = 0, swell = 0;
        for (var i = 0; i < points.Length; i++)
        {
            if (!isFlutter)
            {
                (drift, swell) = ((0.95 * drift) + random.Between(-0.12, 0.12), (0.97 * swell) + random.Between(-0.18, 0.18));
            }

            phase += Math.Tau * hertz * (1 + drift) / WaveFrames.PointHertz;
            var wave = Math.Sin(phase) + (second * Math.Sin((2 * phase) + lag)) + (third * Math.Sin((3 * phase) + (2 * lag)));
            points[i] += (float)(size * (1 + swell) * wave);
        }
    }

    // Near an atrial electrode, or through a monitor's filters, a P wave is brief, two-phased and tall.
    private void AddPWaves(WaveStrip strip, HeartScript script, Random random)
    {
        var isBlocked = script.Rhythm is HeartRhythm.AvBlock3 or HeartRhythm.Asystole;
        var isSharp = random.Chance(isBlocked ? 0.35 : 0.08);
        var (usual, ectopic) = (random.OneOf(_pWaves), random.OneOf(_pWaves));
        var size = isSharp ? random.Factor(0.1, 0.55) : random.Factor(0.04, isBlocked ? 0.45 : 0.25);
        var (stretch, slopeShare) = isSharp
            ? (random.Between(0.38, 0.9), random.Between(-3, 3))
            : (random.Between(0.85, 1.15), 0);
        var (sign, ectopicSign) = (random.Chance(0.15) ? -1 : 1, random.Sign());
        foreach (var (onset, isEctopic) in script.PWaves)
        {
            var piece = random.OneOf(isEctopic ? ectopic : usual) with { SlopeShare = slopeShare };
            piece.AddTo(strip.Points, onset, (isEctopic ? ectopicSign : sign) * size / piece.Swing(), stretch, stretch);
            strip.PWaves.Add(
                new(onset, onset + (stretch * (piece.Peak - piece.Onset)), onset + (stretch * (piece.End - piece.Onset))));
        }
    }

    private void AddBeats(WaveStrip strip, HeartScript script, Random random)
    {
        var (usual, wide) = (random.OneOf(_complexes), random.OneOf(_wideComplexes));
        var hasBoth = script.Beats.DistinctBy(beat => beat.IsWide).Count() > 1;
        var usualGain = 1 / usual[0].Swing();
        var wideGain = random.Sign() * (hasBoth ? random.Factor(0.7, 5) : 1) / wide[0].Swing();
        var meanSeconds = (script.Seconds + 4) / Math.Max(1, script.Beats.Count);
        var (width, wideWidth) = (random.Between(0.9, 1.2), random.Between(0.9, meanSeconds > 1.5 ? 1.7 : 1.15));
        var qt = Math.Min(0.56, random.Between(0.37, 0.47) * Math.Sqrt(meanSeconds));
        foreach (var (onset, isWide) in script.Beats)
        {
            var piece = random.OneOf(isWide ? wide : usual);
            var qrs = isWide ? wideWidth : width;
            var t = isWide
                ? wideWidth * Math.Min(1, meanSeconds / 0.6)
                : Math.Max(0.3, (qt - Piece.QrsSeconds) / Math.Max(0.15, piece.End - piece.Onset - Piece.QrsSeconds));
            piece.AddTo(strip.Points, onset, (isWide ? wideGain : usualGain) * random.Between(0.93, 1.07), qrs, t);
            strip.Beats.Add(new(onset + (qrs * (piece.Peak - piece.Onset)), isWide ? BeatClass.Ventricular : BeatClass.Normal));
        }
    }

    /// <summary>A wave of a strip, against the line from its onset to its end. What follows fades out by Tail.</summary>
    private readonly record struct Piece(WaveStrip Strip, double Onset, double Peak, double End, double Tail)
    {
        /// <summary>The first part, which keeps its pace when the rest is fitted to a rate.</summary>
        public const double QrsSeconds = 0.12;

        private const double SlopeSeconds = 0.012;

        public double SlopeShare { get; init; }

        public double Swing()
        {
            double low = 0, high = 1e-4;
            for (var seconds = Onset; seconds < End; seconds += 1 / WaveFrames.PointHertz)
            {
                var level = Level(seconds);
                (low, high) = (Math.Min(low, level), Math.Max(high, level));
            }

            return high - low;
        }

        public void AddTo(float[] points, double onset, double gain, double earlyStretch, double lateStretch)
        {
            for (var i = Math.Max(0, (int)Math.Ceiling(onset * WaveFrames.PointHertz)); i < points.Length; i++)
            {
                var since = (i / WaveFrames.PointHertz) - onset;
                var early = Math.Min(since / earlyStretch, QrsSeconds);
                var seconds = Onset + early + ((since - (early * earlyStretch)) / lateStretch);
                if (seconds >= Tail)
                {
                    break;
                }

                points[i] += (float)(gain * Level(seconds));
            }
        }

        private double Level(double seconds) => SlopeShare == 0
            ? Plain(seconds)
            : Plain(seconds) + (SlopeShare * (Plain(seconds + SlopeSeconds) - Plain(seconds - SlopeSeconds)));

        private double Plain(double seconds) => seconds <= Onset || seconds >= Tail ? 0
            : seconds <= End ? Strip.At(seconds) - double.Lerp(Strip.At(Onset), Strip.At(End), (seconds - Onset) / (End - Onset))
            : (Strip.At(seconds) - Strip.At(End)) * Math.Min(1, (Tail - seconds) / FadeSeconds);
    }
}
