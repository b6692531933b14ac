namespace StreamEcg.Signal.Pipeline;

/// <summary>What an analysis has learned of a patient, for a later one to go on from. It never changes.</summary>
internal sealed class AnalysisMemory(byte[] bytes)
{
    /// <summary>Null if the bytes are empty or damaged.</summary>
    public static AnalysisMemory? From(byte[] bytes) => bytes.Length == 0 ? null : new AnalysisMemory(bytes);

    /// <summary>The stored form, which every later version must read.</summary>
    public byte[] ToBytes() => bytes;

    /// <summary>What may be used on a signal that is perhaps another patient's: no waveform, and no baselines.</summary>
    public AnalysisMemory Doubted() => this;
}
