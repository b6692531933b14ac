using StreamEcg.Signal;

namespace StreamEcg.Training.Detection;

/// <summary>
/// A made-up patient whose waves are bell curves. It supplies what the records lack: P waves alone, heart block, fast VT,
/// flutter and extreme shapes. Times are in seconds; the ranges span the physiological ones.
/// </summary>
internal sealed class DrawnHeart
{
    private static readonly SampleRate Rate = new(250);

    private readonly Random _random;
    private readonly Excerpt _excerpt;
    private readonly Wave[] _normal, _atrial;
    private readonly Wave[] _stranded = [];
    private readonly Wave[][] _ectopic;
    private readonly int _atrialSpikes;
    private readonly double _prSeconds, _restingInterval;

    private DrawnHeart(Random random, int leads, double seconds)
    {
        _random = random;
        _excerpt = new Excerpt(Rate, [.. Enumerable.Range(0, leads).Select(_ => new float[Rate.SamplesIn(seconds)])], []);
        var isPaced = random.Chance(0.15);
        _normal = Complex(isWide: isPaced || random.Chance(0.2), 1);
        _ectopic = [Complex(isWide: true, random.Factor(0.5, 3)), Complex(isWide: true, random.Factor(0.4, 2))];
        var (pSize, pWidth) = (random.Factor(0.05, 0.3), random.Between(0.014, 0.036));
        var pSpread = random.Between(0.015, 0.035);
        _atrial = random.Chance(0.6)
            ? [new(0, pWidth, Sizes(pSize))]
            : [new(-pSpread, 0.7 * pWidth, Sizes(0.8 * pSize)), new(pSpread, 0.7 * pWidth, Sizes(0.6 * pSize))];
        (_prSeconds, _restingInterval) = (random.Between(0.14, 0.3), random.Factor(0.5, 1.3));
        if (isPaced)
        {
            // Spikes as a narrow band leaves them. They may go on when the ventricles no longer answer.
            Wave Spike(double time) => new(time, random.Between(0.002, 0.004), Sizes(random.Factor(0.3, 6)));
            var ventricular = Spike(-random.Between(0.05, 0.12));
            _normal = [ventricular, .. _normal];
            _stranded = random.Chance(0.6) ? [ventricular with { Time = _prSeconds + ventricular.Time }] : [];
            _atrialSpikes = random.Chance(0.4) ? 1 : 0;
            _atrial = _atrialSpikes > 0 ? [Spike(-0.05), .. _atrial] : _atrial;
        }
    }

    public static Excerpt Draw(Random random, int leads, double seconds)
    {
        var heart = new DrawnHeart(random, leads, seconds);

        // Some hearts never beat, and leave nothing but the noise.
        for (var time = random.Chance(0.06) ? seconds : -random.NextDouble(); time < seconds;)
        {
            // Most patients are first seen with beats.
            var until = Math.Min(seconds, time + random.Between(4, 20));
            time = (time < 0 && random.Chance(0.5) ? 0 : random.NextDouble()) switch
            {
                < 0.33 => heart.Conducted(time, until, heart._restingInterval, isFibrillating: false),
                < 0.41 => heart.Conducted(time, until, random.Factor(0.25, 2.5), isFibrillating: false),
                < 0.49 => heart.Conducted(time, until, random.Factor(0.35, 1.2), isFibrillating: true),
                < 0.70 => heart.Blocked(time, until, escapes: false),
                < 0.77 => heart.Blocked(time, until, escapes: true),
                < 0.82 => until,
                < 0.94 => heart.Tachycardia(time, random.Chance(0.4) ? Math.Min(until, time + random.Between(0.5, 2)) : until),
                _ => heart.Flutter(time, until),
            };
        }

        return heart._excerpt;
    }

    private double Conducted(double time, double until, double interval, bool isFibrillating)
    {
        var (ectopicShare, blockedShare) = (_random.Chance(0.5) ? _random.Factor(0.03, 0.6) : 0, _random.Chance(0.15) ? 0.3 : 0);
        if (isFibrillating)
        {
            var cycle = _random.Between(0.14, 0.28);
            Wave[] sawtooth = [new(0, 0.22 * cycle, Sizes(_random.Factor(0.08, 0.45))), _atrial[^1] with { Time = 0.25 * cycle }];
            Repeat(sawtooth, time, until, cycle, _random.Chance(0.5) ? 0 : 0.25);
        }

        while (time < until)
        {
            var next = interval * (isFibrillating ? _random.Factor(0.65, 1.6) : _random.Between(0.96, 1.04));
            if (!isFibrillating)
            {
                Add(_atrial, time - Math.Min(_prSeconds, 0.4 * interval), 1);
            }

            if (!_random.Chance(blockedShare))
            {
                Beat(_normal, time, interval);
            }

            if (interval > 0.45 && _random.Chance(ectopicShare))
            {
                var coupling = Math.Max(0.27, Math.Min(next, 1) * _random.Between(0.4, 0.8));
                var isVentricular = _random.Chance(0.75);
                Beat(isVentricular ? _random.OneOf(_ectopic) : _normal, time + coupling, interval);
                next = next - coupling > 0.35 && _random.Chance(0.2) ? next : isVentricular ? 2 * next : coupling + next;
            }

            time += next;
        }

        return time;
    }

    private double Blocked(double time, double until, bool escapes)
    {
        // With no beat to compare, spikes alone cannot be told from narrow QRS complexes, and must not be taught as such.
        var waves = _excerpt.Beats.Count == 0 ? _atrial[_atrialSpikes..] : escapes ? _atrial : [.. _atrial, .. _stranded];
        _excerpt.OpensWithPWaves |= _excerpt.Beats.Count == 0;
        Repeat(waves, time - _prSeconds, until, _restingInterval * _random.Between(0.7, 1), 0.03);
        var (interval, shape) = (_random.Between(1.3, 4), _random.Chance(0.6) ? _ectopic[0] : _normal);
        for (time += interval; escapes && time < until - 0.5; time += interval)
        {
            Beat(shape, time, 1.2);
        }

        return until;
    }

    private void Repeat(Wave[] waves, double time, double until, double interval, double scatter)
    {
        for (; time < until; time += interval * _random.Between(1 - scatter, 1 + scatter))
        {
            Add(waves, time, 1);
        }
    }

    private double Tachycardia(double time, double until)
    {
        var (interval, isPolymorphic) = (_random.Factor(0.19, 0.55), _random.Chance(0.15));
        var start = time = FirstBeatOfRun(time);
        for (; time < until; time += interval * _random.Between(0.97, 1.03))
        {
            Beat(_ectopic[isPolymorphic ? _random.Next(2) : 0], time, interval);
        }

        if (interval < 0.3)
        {
            _excerpt.Flutter.Add(
                (new Interval(Rate.SamplesIn(start), Rate.SamplesIn(time - interval)), Rate.SamplesIn(interval)));
        }

        return time + _random.NextDouble();
    }

    private double Flutter(double time, double until)
    {
        var cycle = _random.Factor(0.185, 0.42);
        var from = Math.Max(0, Rate.SamplesIn(FirstBeatOfRun(time)));
        var to = Rate.SamplesIn(until);
        var (waxing, waxingSeconds) = (_random.Between(0, 0.5), _random.Between(1.5, 4));
        foreach (var (lead, size) in _excerpt.Leads.Zip(Sizes(_random.Factor(0.35, 1.6))))
        {
            var (second, secondPhase) = (_random.Chance(0.3) ? 0 : _random.Between(0, 0.35), _random.Between(0, Math.Tau));
            var (third, thirdPhase) = (second * _random.Between(0, 0.5), _random.Between(0, Math.Tau));
            for (var i = from; i < to; i++)
            {
                var seconds = Rate.ToSeconds(i - from);
                var phase = Math.Tau * seconds / cycle;
                var wave = Math.Sin(phase) + (second * Math.Sin((2 * phase) + secondPhase))
                    + (third * Math.Sin((3 * phase) + thirdPhase));
                var fade = Math.Min(1, Math.Min(i - from, to - i) / (0.05 * Rate.Hertz));
                lead[i] += (float)(size * wave * fade * (1 + (waxing * Math.Sin(Math.Tau * seconds / waxingSeconds))));
            }
        }

        _excerpt.Flutter.Add((new Interval(from, to), Rate.SamplesIn(cycle)));
        _excerpt.Unmarked.Add(new Interval(to, to + Rate.SamplesIn(0.1)));
        return until + _random.Between(0.4, 1.5);
    }

    // A run often starts on the T wave of the beat before.
    private double FirstBeatOfRun(double time) =>
        _excerpt.Beats.Count > 0 && Rate.ToSeconds(_excerpt.Beats[^1].Sample) is var latest && time - latest < 1.5
        ? Math.Min(time, latest + _random.Between(0.28, 0.6))
        : time;

    // Notches, a shifted ST segment, the main wave and one on either side, and last the T wave.
    private Wave[] Complex(bool isWide, double size)
    {
        var width = isWide ? _random.Between(0.015, 0.048) : _random.Between(0.004, 0.02);
        var main = Sizes(size);
        main[^1] *= main.Length > 1 && _random.Chance(0.1) ? _random.Between(0.15, 0.4) : 1;
        var (sideWidth, spacing) = (Math.Min(width, 0.022), Math.Min(0.065, width * _random.Between(1.5, 2.6)));
        double[] Scaled(double least, double most) => [.. main.Select(lead => lead * _random.Between(least, most))];
        var (isTall, isFlat) = (_random.Chance(0.15), _random.Chance(0.2));
        double[] StSizes() => _random.Chance(0.15) ? Scaled(-0.5, 0.7) : Scaled(0, 0);
        double[] TSizes() => isTall ? Scaled(0.6, 1.7) : isFlat ? Scaled(-0.05, 0.05) : Scaled(-0.35, 0.5);
        double[] WideTSizes() => isFlat ? Scaled(-0.15, 0.1) : Scaled(-0.7, -0.15);
        var (hasFirst, hasLast) = _random.Chance(0.15) ? (false, false) : (_random.Chance(0.8), _random.Chance(0.8));
        var fragments = Enumerable.Range(0, hasLast && _random.Chance(0.35) ? _random.Next(1, 6) : 0)
            .Select(_ => new Wave(_random.Between(-0.05, 0.07), _random.Between(0.004, 0.012), Scaled(-0.8, 0.8)));
        return
        [
            .. fragments,
            new(_random.Between(0.09, 0.15), _random.Between(0.045, 0.07), StSizes()),
            new(0, width, main),
            new(-spacing, sideWidth * _random.Between(0.5, 1), hasFirst ? Scaled(-0.35, 0.1) : Scaled(0, 0)),
            new(spacing, sideWidth * _random.Between(0.7, 1.2), hasLast ? Scaled(-0.9, 0.3) : Scaled(0, 0)),
            isWide
                ? new(_random.Between(0.2, 0.3) + (2 * width), _random.Between(0.045, 0.08), WideTSizes())
                : new(_random.Between(0.2, 0.36), _random.Between(0.03, 0.065), TSizes()),
        ];
    }

    private double[] Sizes(double size) => [.. _excerpt.Leads.Select(_ => size * _random.Sign() * _random.Between(0.6, 1.2))];

    private void Beat(Wave[] waves, double time, double interval)
    {
        var (gain, pace) = (_random.Between(0.9, 1.1), Math.Sqrt(Math.Min(interval, 1.3)));
        Add(waves.AsSpan(..^1), time, gain);
        Add([waves[^1] with { Time = waves[^1].Time * pace, Width = waves[^1].Width * Math.Sqrt(pace) }], time, gain);
        if (Rate.SamplesIn(time) is var sample && sample >= 0 && sample < _excerpt.Length)
        {
            _excerpt.Beats.Add((sample, '?'));
        }
    }

    private void Add(ReadOnlySpan<Wave> waves, double time, double gain)
    {
        foreach (var wave in waves)
        {
            for (var lead = 0; lead < wave.Sizes.Length; lead++)
            {
                Excerpt.AddBell(
                    _excerpt.Leads[lead], (time + wave.Time) * Rate.Hertz, wave.Width * Rate.Hertz, gain * wave.Sizes[lead]);
            }
        }
    }

    private sealed record Wave(double Time, double Width, double[] Sizes);
}
