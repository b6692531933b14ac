using StreamEcg.Actors.Devices;

namespace StreamEcg.Host.Hospital;

/// <summary>Tells a signal that is not a patient's own, so that it is never handed on as one.</summary>
internal static class TestSignal
{
    /// <summary>The sentence that must go with data from a source; null for a device.</summary>
    public static string? NoticeFor(string source) => SourceTexts.Scheme(source) switch
    {
        "serial" or "tcp" => null,
        "sim" => "TEST DATA: a simulated signal, not from a patient.",
        _ => "TEST DATA: a replayed recording, not from this patient at this time.",
    };
}
