using StreamEcg.Signal;

namespace StreamEcg.Support;

/// <summary>The public annotated recordings, which are not part of the repository.</summary>
public static class ReferenceData
{
    private const string Variable = "STREAMECG_DATA";

    public static string? SkipReason => Directory.Exists(Environment.GetEnvironmentVariable(Variable))
        ? null
        : $"Needs the reference recordings: set {Variable} to their folder (docs/accuracy.md).";

    public static string PathOf(params string[] parts) =>
        Path.Combine([Environment.GetEnvironmentVariable(Variable) ?? throw new InputException(SkipReason!), .. parts]);
}

public sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = ReferenceData.SkipReason;
}

public sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = ReferenceData.SkipReason;
}
