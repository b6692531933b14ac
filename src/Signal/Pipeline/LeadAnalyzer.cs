using StreamEcg.Signal.Conditioning;
using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Pipeline;

/// <summary>One lead's branch: conditioning, then wavelets and QRS detection.</summary>
internal sealed class LeadAnalyzer
{
    // Far above any converter's counts, and low enough that squares and their sums stay finite in single precision.
    private const float LargestSample = 1e12f;

    private readonly int _lead;
    private readonly LeadConditioner _conditioner;
    private readonly IQrsDetector _detector;
    private readonly float[] _delayedRaw;
    private long _samplesIn;
    private long _samplesOut;
    private int _missingSamples;
    private bool _isInStretch;

    public LeadAnalyzer(int lead, SampleRate rate, AnalysisMethods methods)
    {
        _lead = lead;
        _conditioner = new LeadConditioner(rate);
        _detector = MethodCatalog.Detectors[methods.Detector](rate, methods);
        _delayedRaw = new float[_conditioner.DelaySamples];
    }

    /// <summary>Takes any element that <see cref="ElementSlicer"/> gives.</summary>
    public LeadOutput Process(SignalElement element)
    {
        if (element is Relearn)
        {
            _detector.Relearn();
        }

        // The end is one more gap, which pushes the delayed samples out.
        var input = element switch
        {
            SignalChunk chunk => chunk.Leads[_lead],
            SignalGap gap => Missing((int)gap.MissingSamples),
            EndOfSignal => Missing(_delayedRaw.Length),
            _ => [],
        };

        var raw = GC.AllocateUninitializedArray<float>(_delayedRaw.Length + input.Length);
        _delayedRaw.CopyTo(raw, 0);
        var newest = raw.AsSpan(_delayedRaw.Length);
        VectorMath.CopyWithinLimit(input, LargestSample, newest);
        raw.AsSpan(input.Length).CopyTo(_delayedRaw);

        var clean = GC.AllocateUninitializedArray<float>(input.Length);
        var monitor = GC.AllocateUninitializedArray<float>(input.Length);
        List<long> spikes = [];
        _conditioner.Process(newest, clean, monitor, spikes);

        var afterDelay = (int)Math.Clamp(_delayedRaw.Length - _samplesIn, 0, input.Length)..input.Length;
        _samplesIn += input.Length;
        List<QrsDetection> detections = [];
        Detect(raw.AsSpan(afterDelay), monitor.AsSpan(afterDelay), detections);
        if (element is EndOfSignal)
        {
            EndStretch(detections);
        }

        return new LeadOutput(
            element, raw.AsMemory(afterDelay), clean.AsMemory(afterDelay), monitor.AsMemory(afterDelay), detections, spikes);
    }

    private static float[] Missing(int count)
    {
        var samples = new float[count];
        Array.Fill(samples, float.NaN);
        return samples;
    }

    private void Detect(ReadOnlySpan<float> raw, ReadOnlySpan<float> monitor, List<QrsDetection> detections)
    {
        var isWhole = !VectorMath.AnyNaN(raw);
        for (var start = 0; start < raw.Length;)
        {
            var isMissing = float.IsNaN(raw[start]);
            var end = isWhole ? raw.Length : start + VectorMath.LeadingRun(raw[start..]);

            // The conditioner has filled the first missing samples, so a short dropout does not end the stretch.
            var isBridged = isMissing && _isInStretch && _missingSamples < _conditioner.BridgedSamples;
            end = isBridged ? Math.Min(end, start + _conditioner.BridgedSamples - _missingSamples) : end;
            _missingSamples = isBridged ? _missingSamples + end - start : 0;
            if (isMissing && !isBridged)
            {
                EndStretchAtDropout(detections);
            }
            else
            {
                _isInStretch = true;
                _detector.Process(monitor[start..end], _samplesOut, detections);
            }

            _samplesOut += end - start;
            start = end;
        }
    }

    // Only the first sample too many shows that the stretch is over, so that is when its last beats are known.
    private void EndStretchAtDropout(List<QrsDetection> detections)
    {
        var firstFlushed = detections.Count;
        EndStretch(detections);
        for (var i = firstFlushed; i < detections.Count; i++)
        {
            detections[i] = detections[i] with { KnownAt = _samplesOut + 1 };
        }
    }

    private void EndStretch(List<QrsDetection> detections)
    {
        if (_isInStretch)
        {
            _detector.EndStretch(_samplesOut, detections);
            _isInStretch = false;
        }
    }
}
