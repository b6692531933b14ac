using System.Numerics;
using System.Runtime.Intrinsics;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Conditioning;

/// <summary>
/// Finds pacing spikes and draws a straight line through each. A spike leaves a quiet trace, comes back within milliseconds,
/// and bends far more sharply than all around it. Every test is a ratio, so the signal's scale does not matter.
/// </summary>
internal sealed class SpikeRemover
{
    // A pulse lasts up to 2 ms, and a recorder's 100 Hz filter spreads it to about 8 ms either side. An R wave is twice as wide.
    private const double BendLagSeconds = 0.003;
    private const double ReachSeconds = 0.008;
    private const double QuietBeforeSeconds = 0.05;
    private const double QuietAfterSeconds = 0.012;

    // Tuned on DS1 and the even records of LUDB, for no spikes in unpaced records.
    private const float BendOverBefore = 5;
    private const float BendOverAfter = 3;
    private const float RiseOverBefore = 4;
    private const float BendWithinQrs = 12;
    private const float LeastReturn = 0.5f;
    private const float LeastRisePerBend = 0.25f;
    private const float LeastShareOfSwing = 0.1f;
    private const float EdgeShareOfBend = 0.08f;

    // At half its height a spike is no wider than this, or than the two samples that it can fall between. The narrowest
    // R waves of LUDB take 10 ms, and erasing those would feign asystole. Wider spikes are left to Fusion/SmearedSpike.
    private const double WidestSeconds = 0.0072;
    private const float WidestSamples = 2.15f;

    // Until the signal's swing is known, size cannot rule out a small notch.
    private const float StartCaution = 2;

    // Under this rate a narrow R wave can be a single sample, so only a spike on a far quieter trace counts.
    private const double LowRateHz = 200;
    private const float LowRateCaution = 5;

    private readonly int _lag, _reach, _before, _after, _lookAhead, _kept;
    private readonly float _caution, _widest;
    private readonly float[] _samples;
    private readonly float[] _bends;
    private long _samplesIn;
    private int _lastPieceSamples;

    public SpikeRemover(SampleRate rate, int longestPiece)
    {
        _lag = Math.Max(1, rate.SamplesIn(BendLagSeconds));
        _reach = rate.SamplesIn(ReachSeconds);
        _before = rate.SamplesIn(QuietBeforeSeconds);
        _after = rate.SamplesIn(QuietAfterSeconds);
        _caution = rate.Hertz < LowRateHz ? LowRateCaution : 1;
        _widest = Math.Max((float)(WidestSeconds * rate.Hertz), WidestSamples);
        _lookAhead = (2 * _reach) + _after + _lag;
        DelaySamples = _lookAhead + _reach;
        _kept = _lookAhead + (2 * _reach) + _before + _lag;
        _samples = new float[_kept + longestPiece + Lanes.Count];
        _bends = new float[_samples.Length];
        Array.Fill(_samples, float.NaN);
    }

    public int DelaySamples { get; }

    /// <summary>
    /// Returns as many samples, <see cref="DelaySamples"/> late and without their spikes, valid until the next call.
    /// NaN passes through.
    /// </summary>
    public ReadOnlySpan<float> Process(ReadOnlySpan<float> piece, float swing, List<long> spikes)
    {
        _samples.AsSpan(_lastPieceSamples, _kept).CopyTo(_samples);
        piece.CopyTo(_samples.AsSpan(_kept));
        var end = _kept + piece.Length;
        MeasureBends(_lag, end - _lag);
        for (var at = NextSuspect(_kept - _lookAhead, end - _lookAhead); at >= 0; at = NextSuspect(at + 1, end - _lookAhead))
        {
            if (IsSpike(at, swing))
            {
                spikes.Add(_samplesIn + at - _kept);
                Erase(at);
                MeasureBends(at - _reach - _lag, end - _lag);
            }
        }

        _samplesIn += _lastPieceSamples = piece.Length;
        return _samples.AsSpan(_kept - DelaySamples, piece.Length);
    }

    private void MeasureBends(int from, int to) => VectorMath.MeasureBends(_samples, _lag, from, to, _bends);

    // A quick necessary test, on five of the bends that must all be small.
    private int NextSuspect(int from, int to)
    {
        var (nearest, step, count) = (from - _reach - _lag, (_before - 1) / 3, Lanes.VectorsFor(to - from));
        ReadOnlySpan<float> bends = _bends;
        var own = Lanes.From(bends, from, count);
        var later = Lanes.From(bends, from + (2 * _reach) + 1, count);
        var first = Lanes.From(bends, nearest, count);
        var second = Lanes.From(bends, nearest - step, count);
        var third = Lanes.From(bends, nearest - (2 * step), count);
        var fourth = Lanes.From(bends, nearest - (3 * step), count);
        for (var i = 0; i < count; i++)
        {
            var earlier = Vector256.MaxNative(Vector256.MaxNative(first[i], second[i]), Vector256.MaxNative(third[i], fourth[i]));
            var least = Vector256.MaxNative(earlier * BendOverBefore, later[i] * BendOverAfter);
            if (Vector256.GreaterThan(own[i], least).ExtractMostSignificantBits() is not 0 and var suspects)
            {
                var at = from + (i * Lanes.Count) + BitOperations.TrailingZeroCount(suspects);
                return at < to ? at : -1;
            }
        }

        return -1;
    }

    // Each test is written so that a NaN fails it.
    private bool IsSpike(int at, float swing)
    {
        var sign = MathF.CopySign(1, _samples[at] - _samples[at - _reach]);
        var rise = sign * (_samples[at] - _samples[at - _reach]);
        var fall = sign * (_samples[at] - _samples[at + _reach]);
        if (!(rise > LeastShareOfSwing * swing && fall > LeastReturn * rise && sign * (_samples[at] - _samples[at + 1]) >= 0))
        {
            return false;
        }

        // A small r wave falls on into its S wave, whereas a paced complex starts slowly.
        var fallsOn = sign * (_samples[at + _reach] - _samples[at + (2 * _reach)]);
        var halfHeight = _samples[at] - (sign * rise / 2);
        if (!(fallsOn < rise && SamplesAbove(halfHeight, sign, at, -1) + SamplesAbove(halfHeight, sign, at, 1) <= _widest))
        {
            return false;
        }

        var bend = _bends[at] / (swing > 0 ? _caution : _caution * StartCaution);
        var (before, after) = (LargestBendBefore(at), LargestBend(at + (2 * _reach) + 1, _after));
        if (!(bend > BendOverBefore * before && bend > BendOverAfter * after && rise > LeastRisePerBend * _bends[at]))
        {
            return false;
        }

        var steepest = 0f;
        for (var i = at - _reach - _before; i <= at - _reach; i++)
        {
            steepest = Math.Max(steepest, Math.Abs(_samples[i] - _samples[i - _reach]));
        }

        return rise > _caution * RiseOverBefore * steepest || bend > BendWithinQrs * Math.Max(before, after);
    }

    // How far one flank stays past a level that it is known to cross within reach.
    private float SamplesAbove(float level, float sign, int at, int direction)
    {
        var steps = 1;
        while (steps < _reach && sign * (_samples[at + (steps * direction)] - level) > 0)
        {
            steps++;
        }

        var (inner, outer) = (_samples[at + ((steps - 1) * direction)], _samples[at + (steps * direction)]);
        return steps - 1 + ((inner - level) / (inner - outer));
    }

    private float LargestBendBefore(int at) => LargestBend(at - _reach - _lag - _before + 1, _before);

    private float LargestBend(int from, int count)
    {
        var largest = 0f;
        foreach (var bend in _bends.AsSpan(from, count))
        {
            largest = Math.Max(largest, bend);
        }

        return largest;
    }

    // Takes only as much as bends sharply, because the paced QRS complex begins right after.
    private void Erase(int at)
    {
        var edge = Math.Max(EdgeShareOfBend * _bends[at], LargestBendBefore(at));
        var (first, last) = (at - _reach, at + (2 * _reach));
        while (first < at - 1 && _bends[first - _lag + 1] <= edge)
        {
            first++;
        }

        while (last > at + 1 && _bends[last + _lag - 1] <= edge)
        {
            last--;
        }

        var slope = (_samples[last] - _samples[first]) / (last - first);
        for (var i = first + 1; i < last; i++)
        {
            _samples[i] = _samples[first] + (slope * (i - first));
        }
    }
}
