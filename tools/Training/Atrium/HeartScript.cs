using MathNet.Numerics.Distributions;
using StreamEcg.Signal;

namespace StreamEcg.Training.Atrium;

/// <summary>
/// When the atria and the ventricles of a made-up patient beat, in seconds: the onsets of P waves and of QRS complexes.
/// Rates and intervals span the textbook ranges, and somewhat more.
/// </summary>
internal sealed class HeartScript
{
    private const double LeadInSeconds = 3;

    private readonly Random _random;

    public HeartScript(Random random, HeartRhythm rhythm, double seconds, bool isBlockRare = false)
    {
        (_random, Rhythm, Seconds) = (random, rhythm, seconds);
        switch (rhythm)
        {
            case HeartRhythm.Sinus:
                BeatInSinus();
                break;
            case HeartRhythm.AvBlock2:
                BlockSome(isBlockRare);
                break;
            case HeartRhythm.AvBlock3:
                var atrialBpm = random.Factor(55, 150);
                PWaves.AddRange(Train(atrialBpm, 0.02).Select(time => (time, false)));
                var escapeBpm = random.Factor(15, Math.Min(55, 0.7 * atrialBpm));
                var isWide = escapeBpm < 28 || random.Chance(0.4);
                Escape(escapeBpm, isWide, escapeBpm < 35 && random.Chance(0.3) ? 0.2 : 0.01);
                break;
            case HeartRhythm.Asystole:
                PWaves.AddRange(Train(random.Factor(45, 140), 0.02).Select(time => (time, false)));
                break;
            case HeartRhythm.Junctional:
                Escape(random.Factor(32, 90), isWide: false, 0.01);
                break;
            case HeartRhythm.Idioventricular:
                Escape(random.Factor(20, 95), isWide: true, 0.02);
                break;
            case HeartRhythm.Svt:
                Escape(random.Factor(145, 230), isWide: false, 0.008);
                break;
            case HeartRhythm.Vt:
                Escape(random.Factor(110, 230), isWide: true, 0.015);
                break;
            case HeartRhythm.Flutter:
                ConductFlutter();
                break;
            default:
                Escape(random.Factor(45, 160), isWide: false, random.Between(0.12, 0.28));
                break;
        }
    }

    public HeartRhythm Rhythm { get; }

    public double Seconds { get; }

    public List<(double Onset, bool IsEctopic)> PWaves { get; } = [];

    public List<(double Onset, bool IsWide)> Beats { get; } = [];

    /// <summary>The P waves that a second-degree block leaves alone.</summary>
    public List<double> Blocked { get; } = [];

    public double FlutterSeconds { get; private set; }

    private double Start => -LeadInSeconds * (1 + _random.NextDouble());

    private double Vary(double spread) => Math.Exp(Normal.Sample(_random, 0, spread));

    private IEnumerable<double> Train(double bpm, double spread)
    {
        const double RefractorySeconds = 0.25;
        for (var time = Start; time < Seconds; time += Math.Max(RefractorySeconds, 60 / bpm * Vary(spread)))
        {
            yield return time;
        }
    }

    private void Escape(double bpm, bool isWide, double spread) =>
        Beats.AddRange(Train(bpm, spread).Select(time => (time, isWide)));

    // With breathing, early atrial beats that may be blocked or come in runs, early ventricular beats, and sinus pauses.
    private void BeatInSinus()
    {
        var cycle = 60 / _random.Factor(32, 140);
        var pr = Math.Min(0.4 * cycle, _random.Chance(0.3) ? _random.Between(0.2, 0.4) : _random.Between(0.12, 0.2));
        var (swing, breathSeconds) = (Math.Min(1, cycle) * _random.Factor(0.01, 0.18), _random.Between(3, 8));
        var atrialShare = _random.Chance(0.4) ? _random.Factor(0.05, 0.6) : 0;
        var ventricularShare = _random.Chance(0.3) ? _random.Factor(0.05, 1) : 0;
        var longestRun = _random.Chance(0.35) ? _random.Next(2, 7) : 1;
        var pauseShare = _random.Chance(0.1) ? 0.1 : 0;
        for (var time = Start; time < Seconds;)
        {
            PWaves.Add((time, false));
            Beats.Add((time + pr, false));
            var next = cycle * Vary(0.015) * (1 + (swing * Math.Sin(Math.Tau * time / breathSeconds)));
            var early = Math.Max(0.34, Math.Min(next, 1.1) * _random.Between(0.5, 0.78));
            if (_random.Chance(atrialShare))
            {
                for (var left = _random.Next(longestRun); left >= 0; left--)
                {
                    PWaves.Add((time += early * Vary(0.05), true));
                    if (longestRun > 1 || early > 0.5 || _random.Chance(0.8))
                    {
                        Beats.Add((time + (Math.Min(pr, 0.4 * early) * _random.Between(0.85, 1.15)), false));
                    }
                }

                next *= _random.Between(1, longestRun > 1 ? 1.7 : 1.2);
            }
            else if (_random.Chance(ventricularShare))
            {
                Beats.Add((time + pr + early, true));
                PWaves.Add((time += next, false));
            }

            time += next * (_random.Chance(pauseShare) ? _random.Between(1.6, 3) : 1);
        }
    }

    // Wenckebach, Mobitz II, and two or three P waves to each beat.
    private void BlockSome(bool isRare)
    {
        var bpm = _random.Factor(55, 120);
        var pr = _random.Between(0.14, 0.26);
        var growth = _random.Chance(0.5) ? _random.Between(0.06, 0.18) * Math.Min(1, 70 / bpm) : 0;
        var longestRun = isRare ? _random.Next(8, 20) : _random.Chance(0.35) ? 1 : _random.Next(2, 8);
        var dropped = growth == 0 && _random.Chance(0.15) ? 2 : 1;
        var (place, run) = (0, longestRun);
        foreach (var time in Train(bpm, _random.Between(0.005, 0.03)))
        {
            PWaves.Add((time, false));
            if (place < run)
            {
                Beats.Add((time + pr + (growth * (1 - Math.Pow(0.55, place))), false));
            }
            else
            {
                Blocked.Add(time);
            }

            (place, run) = place + 1 < run + dropped ? (place + 1, run) : (0, Math.Max(1, longestRun - _random.Next(2)));
        }
    }

    private void ConductFlutter()
    {
        FlutterSeconds = 60 / _random.Between(230, 330);
        var (ratio, isVariable) = (_random.OneOf([2, 2, 3, 4, 4]), _random.Chance(0.4));
        for (var time = Start; time < Seconds; time += FlutterSeconds * (isVariable ? _random.Next(2, 5) : ratio))
        {
            Beats.Add((time + _random.Between(0, isVariable ? 0.04 : 0.006), false));
        }
    }
}
