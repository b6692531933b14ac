using StreamEcg.Signal.Detection;

namespace StreamEcg.Signal.Pipeline;

/// <summary>
/// What one lead's branch made of one element. The traces are equally long in every lead, and aligned with the input.
/// </summary>
internal sealed record LeadOutput(
    SignalElement Element,
    ReadOnlyMemory<float> Raw,
    ReadOnlyMemory<float> Clean,
    ReadOnlyMemory<float> Monitor,
    IReadOnlyList<QrsDetection> Detections,
    IReadOnlyList<long> Spikes);
