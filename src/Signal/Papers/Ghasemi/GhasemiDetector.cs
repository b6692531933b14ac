using System.Numerics.Tensors;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Papers.Ghasemi;

/// <summary>
/// QRS detection of Ghasemi and SadAbadi, "A Semi-Automated QT Interval Measurement Based on Wavelet and Energy Analysis": the
/// rescaled Haar transform at the dominant scale, a local threshold, and search-back. docs/methods.md lists the departures.
/// </summary>
internal sealed class GhasemiDetector : HoppingDetector
{
    // Equation 5, over about two seconds, of which as much lies ahead as the delay allows.
    private const double FirstAlpha = 1.25;
    private const double LastAlpha = 1;
    private const double WindowSeconds = 2;
    private const double AheadSeconds = 0.6;

    // The paper leaves search-back open. These are tuned on DS1; the T wave's time is after Pan and Tompkins 1985.
    private const double SearchBackAlpha = 1.1;
    private const double SearchBackIntervals = 1.3;
    private const double LongestUsualIntervalSeconds = 0.8;
    private const double TWaveSeconds = 0.36;
    private const double RefractorySeconds = 0.2;

    // Equation 5 never exceeds the local maximum, so alone it would find beats in asystole. Tuned on DS1.
    private const float LeastShareOfUsual = 0.25f;
    private const double SilenceSeconds = 3;
    private const float LeastShareAfterSilence = 0.15f;

    // Until there are beats to estimate it from: the median over DS1.
    private const double FirstScaleSeconds = 0.048;

    private readonly double? _givenScaleSeconds;
    private readonly Trace _transform;
    private readonly HaarSums _sums;
    private readonly float[] _window;
    private readonly float[] _hopTransform;
    private readonly RecentValues _sizes = new(RememberedBeats);
    private readonly RecentValues _scalesSeconds = new(RememberedBeats);
    private readonly int _delaySamples;
    private readonly int _refractory;
    private double _scaleSeconds;
    private double _intervalSeconds;
    private float _usualSize;
    private long _lastBeat;

    /// <param name="rate">The rate of the signal.</param>
    /// <param name="dominantScaleMs">As a person would pick it; null to follow the recent beats.</param>
    public GhasemiDetector(SampleRate rate, double? dominantScaleMs)
        : base(rate, DelayFor(rate, dominantScaleMs), AheadSeconds)
    {
        (_delaySamples, _refractory) = (DelayFor(rate, dominantScaleMs), rate.SamplesIn(RefractorySeconds));
        _givenScaleSeconds = DominantScale.GivenSeconds(dominantScaleMs);
        _scaleSeconds = _givenScaleSeconds ?? FirstScaleSeconds;
        _window = new float[2 * (_delaySamples + rate.SamplesIn(DominantScale.SearchSeconds))];
        (_transform, _sums, _hopTransform) = (NewTrace(), new HaarSums(_window.Length), new float[HopSamples]);
    }

    protected override void Transform(ReadOnlySpan<float> hop)
    {
        var samples = _window.AsSpan(0, hop.Length + (2 * _delaySamples));
        CopyStretch(Signal.End - samples.Length, samples);
        _sums.Load(samples);
        for (var i = 0; i < hop.Length; i++)
        {
            _hopTransform[i] = (float)Math.Abs(_sums.Rescaled(_delaySamples + i, _scaleSeconds * Rate.Hertz));
        }

        _transform.Append(_hopTransform);
    }

    protected override void Learn(long from, long to)
    {
        _sizes.Clear();
        _scalesSeconds.Clear();
        _usualSize = TensorPrimitives.Max(_transform.Between(from, to));
        (_lastBeat, _intervalSeconds) = (from - _refractory, LongestUsualIntervalSeconds);
    }

    protected override void Search(long from, long to)
    {
        for (var position = from; position < to; position++)
        {
            var sinceSeconds = Rate.ToSeconds(position - _lastBeat);
            var least = _usualSize * (sinceSeconds > SilenceSeconds ? LeastShareAfterSilence : LeastShareOfUsual);
            if (position - _lastBeat >= _refractory && IsMaximumOver(least, position) && IsBeat(position))
            {
                Accept(position, sinceSeconds);
            }
        }
    }

    private static int DelayFor(SampleRate rate, double? dominantScaleMs) =>
        rate.SamplesIn((DominantScale.GivenSeconds(dominantScaleMs) ?? DominantScale.GreatestSeconds) / 2) + 1;

    private bool IsMaximumOver(double least, long position)
    {
        var size = _transform[position];
        return size > least && size > _transform[position - 1] && size >= _transform[position + 1]
            && size >= TensorPrimitives.Max(_transform.Between(position - _refractory, position + _refractory + 1));
    }

    private bool IsBeat(long position)
    {
        var end = position + Rate.SamplesIn(AheadSeconds);
        var start = end - Rate.SamplesIn(WindowSeconds);
        var threshold = Threshold(start, end, FirstAlpha);
        if (_transform[position] >= threshold)
        {
            return true;
        }

        // Search back only if the beats that pass leave too long an interval.
        var next = position + _refractory;
        while (next < end && _transform[next] < threshold)
        {
            next++;
        }

        if (Rate.ToSeconds(next - _lastBeat) <= SearchBackIntervals * Math.Min(_intervalSeconds, LongestUsualIntervalSeconds))
        {
            return false;
        }

        // The interval's own threshold leaves out the tall beats around it, but would let the first one's T wave pass.
        var afterTWave = _lastBeat + Rate.SamplesIn(TWaveSeconds);
        return _transform[position] >= (position < afterTWave
            ? Threshold(start, end, LastAlpha)
            : Threshold(Math.Max(start, afterTWave), next < end ? next - _refractory + 1 : end, SearchBackAlpha));
    }

    // Equation 5.
    private double Threshold(long from, long to, double alpha)
    {
        var local = _transform.Between(from, to);
        var (maximum, rms) = (TensorPrimitives.Max(local), Math.Sqrt(VectorMath.Dot(local, local) / local.Length));
        return Math.Min(maximum, alpha * ((4 * maximum) + (5 * rms)) / 9);
    }

    private void Accept(long position, double sinceSeconds)
    {
        _sizes.Add(_transform[position]);
        (_lastBeat, _usualSize) = (position, _sizes.Median);
        _intervalSeconds += (Math.Min(sinceSeconds, WindowSeconds) - _intervalSeconds) / RememberedBeats;
        if (_givenScaleSeconds is null)
        {
            CopyStretch(position - _delaySamples - (_window.Length / 2), _window);
            _sums.Load(_window);
            _scalesSeconds.Add((float)DominantScale.Of(_sums, _window.Length / 2, Rate));
            _scaleSeconds = _scalesSeconds.Median;
        }

        Report(position);
    }
}
