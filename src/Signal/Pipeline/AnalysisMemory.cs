using StreamEcg.Signal.Memory;

namespace StreamEcg.Signal.Pipeline;

/// <summary>What an analysis has learned of a patient, for a later one to go on from. It never changes.</summary>
internal sealed class AnalysisMemory
{
    // Most memories are replaced before anyone asks for their bytes.
    private readonly Lazy<byte[]> _bytes;

    public AnalysisMemory(Knowledge knowledge) => _bytes = new(() => KnowledgeFormat.Write(knowledge));

    private AnalysisMemory(byte[] bytes) => _bytes = new(bytes);

    /// <summary>Null if the bytes are empty, damaged or of an unknown version.</summary>
    public static AnalysisMemory? From(byte[] bytes) => KnowledgeFormat.Read(bytes) is null ? null : new([.. bytes]);

    /// <summary>The stored form, which every later version must read.</summary>
    public byte[] ToBytes() => [.. _bytes.Value];

    /// <summary>What may be used on a signal that is perhaps another patient's: no waveform, and no baselines.</summary>
    public AnalysisMemory Doubted() => new(Recall().Doubted());

    /// <summary>Always read from the stored form, so that storing a memory cannot change what follows from it.</summary>
    public Knowledge Recall() => KnowledgeFormat.Read(_bytes.Value)!;
}
