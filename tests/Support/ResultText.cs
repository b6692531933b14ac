using System.Text.Json;
using StreamEcg.Signal.Pipeline;

namespace StreamEcg.Support;

/// <summary>
/// Results as text with every field and every bit, so that a comparison misses nothing and a failure is readable.
/// </summary>
internal static class ResultText
{
    public static List<string> Of<T>(IEnumerable<T> results) =>
        [.. results.Select(result => JsonSerializer.Serialize<object?>(result))];

    public static List<string> BeatsAndAlarms(IReadOnlyList<AnalysisOutput> outputs) =>
    [
        .. Of(outputs.SelectMany(output => output.Beats)), .. Of(outputs.SelectMany(output => output.AlarmChanges)),
        .. Of(outputs.SelectMany(output => output.PWaves)), .. Of(outputs.SelectMany(output => output.RhythmChanges)),
    ];
}
