using StreamEcg.Signal.Conditioning;
using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Pipeline;

/// <summary>All that one lead's branch made of one element.</summary>
internal sealed record LeadOutput : FilteredLead
{
    public LeadOutput(FilteredLead lead, IReadOnlyList<QrsDetection> detections)
        : base(lead) => Detections = detections;

    public IReadOnlyList<QrsDetection> Detections { get; }
}

/// <summary>Gives one lead's unbroken stretches to the chosen detector, which brings its own wavelet transform.</summary>
internal sealed class DetectionStep(SampleRate rate, AnalysisMethods methods) : IStep<FilteredLead, LeadOutput>
{
    private readonly IQrsDetector _detector = MethodCatalog.Detectors[methods.Detector](rate, methods);
    private readonly int _bridgedSamples = rate.SamplesIn(LeadConditioner.BridgedSeconds);
    private long _position;
    private int _missingSamples;
    private bool _isInStretch;

    public LeadOutput Process(FilteredLead lead)
    {
        List<QrsDetection> detections = [];
        Detect(lead.Raw.Span, lead.Monitor.Span, detections);
        if (lead.Element is EndOfSignal)
        {
            EndStretch(detections);
        }
        else if (lead.Element is Relearn)
        {
            _detector.Relearn();
        }

        return new LeadOutput(lead, detections);
    }

    private void Detect(ReadOnlySpan<float> raw, ReadOnlySpan<float> monitor, List<QrsDetection> detections)
    {
        var isWhole = !VectorMath.AnyNaN(raw);
        for (var start = 0; start < raw.Length;)
        {
            var isMissing = float.IsNaN(raw[start]);
            var end = isWhole ? raw.Length : start + VectorMath.LeadingRun(raw[start..]);

            // The conditioner has filled the first missing samples, so a short dropout does not end the stretch.
            var isBridged = isMissing && _isInStretch && _missingSamples < _bridgedSamples;
            end = isBridged ? Math.Min(end, start + _bridgedSamples - _missingSamples) : end;
            _missingSamples = isBridged ? _missingSamples + end - start : 0;
            if (isMissing && !isBridged)
            {
                EndStretchAtDropout(detections);
            }
            else
            {
                _isInStretch = true;
                _detector.Process(monitor[start..end], _position, detections);
            }

            _position += end - start;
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
            detections[i] = detections[i] with { KnownAt = _position + 1 };
        }
    }

    private void EndStretch(List<QrsDetection> detections)
    {
        if (_isInStretch)
        {
            _detector.EndStretch(_position, detections);
            _isInStretch = false;
        }
    }
}
