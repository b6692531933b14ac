using StreamEcg.Domain.Stays;

namespace StreamEcg.Host.Hospital;

/// <summary>Tells a signal that is not a patient's own, so that it is never handed on as one.</summary>
internal static class TestSignal
{
    /// <summary>The sentence that must go with data from a source; null for a device.</summary>
    public static string? NoticeFor(string source) =>
        SourceTexts.IsSimulation(source) ? "TEST DATA: a simulated signal, not from a patient."
        : SourceTexts.IsRecording(source) ? "TEST DATA: a replayed recording, not from this patient at this time."
        : null;
}
