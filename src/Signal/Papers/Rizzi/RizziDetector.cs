using System.Numerics.Tensors;
using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Papers.Rizzi;

/// <summary>
/// QRS detection of Rizzi, D'Aloia and Castagnolo, "ECG - QRS detection method adopting wavelet parallel filter banks":
/// a beat is a maximum that is tall enough in two of three bior3.3 scales. docs/methods.md lists the departures.
/// </summary>
internal sealed class RizziDetector : HoppingDetector
{
    /// <summary>The middle of the paper's range of 0.55 to 0.65 of the mean R value.</summary>
    public const double PaperThreshold = 0.6;

    private const double PaperRateHz = 360;
    private const int VotesNeeded = 2;

    // The paper gives neither. Maxima overlap within half a wide complex, and the ventricles cannot fire again sooner.
    private const double OverlapSeconds = 0.06;
    private const double RefractorySeconds = 0.2;

    // A running mean could be stranded above every beat by one artefact, or by a fall in amplitude.
    // So one beat's weight is limited, and after a silence the threshold drops and the next beat starts a new mean.
    private const float MostTimesMean = 2;
    private const double SilenceSeconds = 3;
    private const float ShareAfterSilence = 0.5f;

    // Scales 4, 5 and 6: 2.8 to 22.5 Hz. Scales 1 to 3 have no vote, and a parallel bank need not compute them.
    private static readonly Kernel[] PaperKernels =
        [.. Enumerable.Range(4, 3).Select(level => WaveletFamily.Bior33.Detail(level).Trimmed())];

    private readonly ParallelFilterBank _bank;
    private readonly double _threshold;
    private readonly Trace[] _scales;
    private readonly float[] _meanR = new float[PaperKernels.Length];
    private readonly float[] _magnitudes;
    private readonly int _overlapSamples;
    private int _beatsInMean;
    private long _lastBeat;

    public RizziDetector(SampleRate rate, double threshold = PaperThreshold)
        : this(rate, threshold, BankFor(rate))
    {
    }

    private RizziDetector(SampleRate rate, double threshold, ParallelFilterBank bank)
        : base(rate, bank.DelaySamples, 2 * OverlapSeconds)
    {
        (_bank, _threshold, _overlapSamples) = (bank, threshold, rate.SamplesIn(OverlapSeconds));
        _scales = [.. PaperKernels.Select(_ => NewTrace())];
        _magnitudes = new float[HopSamples];
    }

    protected override void Restart(float level) => _bank.Reset(level);

    protected override void Transform(ReadOnlySpan<float> hop)
    {
        _bank.Process(hop);
        for (var scale = 0; scale < _scales.Length; scale++)
        {
            TensorPrimitives.Abs(_bank.Band(scale), _magnitudes);
            _scales[scale].Append(_magnitudes);
        }
    }

    protected override void Learn(long from, long to)
    {
        (_beatsInMean, _lastBeat) = (1, from - Rate.SamplesIn(RefractorySeconds));
        for (var scale = 0; scale < _scales.Length; scale++)
        {
            _meanR[scale] = TensorPrimitives.Max(_scales[scale].Between(from, to));
        }
    }

    protected override void Search(long from, long to)
    {
        var refractory = Rate.SamplesIn(RefractorySeconds);
        for (var position = Math.Max(from, _lastBeat + refractory); position < to; position++)
        {
            var share = (float)_threshold * (IsAfterSilence(position) ? ShareAfterSilence : 1);
            if (HasMaximumAt(position, share) && Votes(position, share) >= VotesNeeded)
            {
                Accept(position);
                position += refractory - 1;
            }
        }
    }

    private static ParallelFilterBank BankFor(SampleRate rate) =>
        new([.. PaperKernels.Select(kernel => kernel.Resampled(PaperRateHz, rate.Hertz))]);

    private bool IsAfterSilence(long position) => Rate.ToSeconds(position - _lastBeat) > SilenceSeconds;

    private bool HasMaximumAt(long position, float share)
    {
        for (var scale = 0; scale < _scales.Length; scale++)
        {
            var value = _scales[scale][position];
            if (value > share * _meanR[scale] && value >= _scales[scale][position + 1] && value == LargestNear(scale, position))
            {
                return true;
            }
        }

        return false;
    }

    private int Votes(long position, float share)
    {
        var votes = 0;
        for (var scale = 0; scale < _scales.Length; scale++)
        {
            votes += LargestNear(scale, position) > share * _meanR[scale] ? 1 : 0;
        }

        return votes;
    }

    private void Accept(long position)
    {
        // The wavelet is odd, so the first maximum comes before the R wave and its twin follows.
        var center = position + (_overlapSamples / 2);
        (_lastBeat, _beatsInMean) = (position, IsAfterSilence(position) ? 1 : Math.Min(_beatsInMean + 1, RememberedBeats));
        for (var scale = 0; scale < _scales.Length; scale++)
        {
            _meanR[scale] += (Math.Min(LargestNear(scale, center), MostTimesMean * _meanR[scale]) - _meanR[scale]) / _beatsInMean;
        }

        Report(center);
    }

    private float LargestNear(int scale, long position) =>
        TensorPrimitives.Max(_scales[scale].Between(position - _overlapSamples, position + _overlapSamples + 1));
}
