using System.Numerics.Tensors;
using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Papers;

/// <summary>
/// Runs a detector that was published for whole records on a stream. The signal is transformed in hops of fixed length,
/// so how it arrives changes nothing. Positions in subclasses count transformed samples, and know of no gap or delay.
/// </summary>
internal abstract class HoppingDetector : IQrsDetector
{
    /// <summary>Holds a beat at any rate over 30 a minute.</summary>
    protected const double LearningSeconds = 2;

    /// <summary>How many beats make the usual size of a beat, after Pan and Tompkins 1985.</summary>
    protected const int RememberedBeats = 8;

    // Short beside every method's delay, and within one block of the filter banks at the highest rate.
    private const double HopSeconds = 0.05;

    // The learning time, and room for the longest delay and look-ahead.
    private const double KeptSeconds = LearningSeconds + 1.5;

    // Half a wide complex.
    private const double PeakSearchSeconds = 0.06;

    // Two detections can settle on the same wave of a wide complex.
    private const double SameComplexSeconds = 0.15;

    private readonly float[] _hop;
    private readonly int _delaySamples;
    private readonly int _lookAheadSamples;
    private readonly List<long> _peaks = [];
    private int _inHop;
    private bool _isInStretch;
    private bool _hasLearned;
    private long _stretchStart;
    private long _stretchEnd;
    private long _toInputPosition;
    private long _cursor;
    private long _lastPeak = int.MinValue;

    /// <param name="rate">The rate of the signal.</param>
    /// <param name="delaySamples">How far the transform lags the signal.</param>
    /// <param name="lookAheadSeconds">How much of the transform after a position is needed to judge it.</param>
    protected HoppingDetector(SampleRate rate, int delaySamples, double lookAheadSeconds)
    {
        (Rate, _delaySamples, _lookAheadSamples) = (rate, delaySamples, rate.SamplesIn(lookAheadSeconds));
        _hop = new float[rate.SamplesIn(HopSeconds)];
        Signal = NewTrace();
    }

    protected SampleRate Rate { get; }

    /// <summary>The input, which is ahead of the transform by its delay.</summary>
    protected Trace Signal { get; }

    protected int HopSamples => _hop.Length;

    public void Process(ReadOnlySpan<float> signal, long firstSample, List<QrsDetection> found)
    {
        if (!_isInStretch && !signal.IsEmpty)
        {
            (_isInStretch, _stretchStart, _stretchEnd) = (true, Signal.End, long.MaxValue);
            (_toInputPosition, _cursor) = (firstSample - Signal.End, Signal.End + _delaySamples);
            Restart(signal[0]);
        }

        while (!signal.IsEmpty)
        {
            var count = Math.Min(signal.Length, _hop.Length - _inHop);
            signal[..count].CopyTo(_hop.AsSpan(_inHop));
            signal = signal[count..];
            _inHop += count;
            if (_inHop == _hop.Length)
            {
                Hop(found);
            }
        }
    }

    public void EndStretch(long endSample, List<QrsDetection> found)
    {
        if (!_isInStretch)
        {
            return;
        }

        // Holding the last level pushes the last samples through the filters.
        var level = _inHop > 0 ? _hop[_inHop - 1] : _hop[^1];
        (_isInStretch, _stretchEnd) = (false, Signal.End + _inHop);
        while (_cursor < _stretchEnd + _delaySamples)
        {
            _hop.AsSpan(_inHop).Fill(level);
            Hop(found);
        }
    }

    public void Relearn() => _hasLearned = false;

    protected static int IndexOfLargest(ReadOnlySpan<float> values) => values.IndexOf(TensorPrimitives.Max(values));

    protected Trace NewTrace() => new(Rate.SamplesIn(KeptSeconds));

    /// <summary>
    /// Fills a window with the signal from a position on, continued backwards at the level where its stretch began.
    /// </summary>
    protected void CopyStretch(long from, Span<float> window)
    {
        Signal.CopyTo(from, window);
        window[..(int)Math.Clamp(_stretchStart - from, 0, window.Length)].Fill(Signal[_stretchStart]);
    }

    /// <summary>A stretch begins at this level.</summary>
    protected virtual void Restart(float level)
    {
    }

    /// <summary>Adds one transformed sample for each of the hop, which is already in <see cref="Signal"/>.</summary>
    protected abstract void Transform(ReadOnlySpan<float> hop);

    /// <summary>Forgets every level, and takes new ones from a part of the transform that has yet to be searched.</summary>
    protected abstract void Learn(long from, long to);

    /// <summary>Calls <see cref="Report"/> for each beat that begins in a part of the transform.</summary>
    protected abstract void Search(long from, long to);

    /// <summary>Takes the nearby sample that stands out most from its surroundings as the beat's main peak.</summary>
    protected void Report(long position)
    {
        var (center, reach) = (position - _delaySamples, Rate.SamplesIn(PeakSearchSeconds));
        var baseline = (Signal[center - (2 * reach)] + Signal[center + (2 * reach)]) / 2;
        var (peak, height) = (center, -1f);
        for (var at = Math.Max(center - reach, _stretchStart); at <= center + reach && at < _stretchEnd; at++)
        {
            if (Math.Abs(Signal[at] - baseline) > height)
            {
                (peak, height) = (at, Math.Abs(Signal[at] - baseline));
            }
        }

        if (height > 0 && peak - _lastPeak >= Rate.SamplesIn(SameComplexSeconds))
        {
            _peaks.Add(_lastPeak = peak);
        }
    }

    private void Hop(List<QrsDetection> found)
    {
        _inHop = 0;
        Signal.Append(_hop);
        Transform(_hop);
        var end = Signal.End - _lookAheadSamples;
        if (end <= _cursor || (!_hasLearned && !TryLearn(end)))
        {
            return;
        }

        Search(_cursor, end);
        _cursor = end;
        foreach (var peak in _peaks)
        {
            found.Add(QrsDetection.Vote(peak + _toInputPosition, Math.Min(Signal.End, _stretchEnd) + _toInputPosition));
        }

        _peaks.Clear();
    }

    private bool TryLearn(long end)
    {
        // A flat line teaches nothing, so the learning time starts when it ends.
        var seen = Signal.Between(_cursor - _delaySamples, Signal.End - _delaySamples);
        if (!seen.ContainsAnyExcept(seen[0]))
        {
            _cursor = end;
        }
        else if (Signal.End - _cursor >= Rate.SamplesIn(LearningSeconds) || end - _delaySamples >= _stretchEnd)
        {
            Learn(_cursor, Signal.End);
            _hasLearned = true;
        }

        return _hasLearned;
    }
}
