using System.Text.Json.Nodes;
using StreamEcg.Domain;
using StreamEcg.Host.Results;

namespace StreamEcg.Host.Commands.Evaluate;

/// <summary>The same figures as tables for people and as JSON for scripts.</summary>
internal sealed class EvaluationReport(
    IReadOnlyList<RecordScore> records, IReadOnlyList<string> failedRecords, double fromSeconds)
{
    private const string NoData = "-";

    private readonly RecordScore _gross = RecordScore.Gross(records);

    public JsonObject ToJson(JsonObject methods) => new()
    {
        ["version"] = Product.Version,
        ["methods"] = methods,
        ["from_s"] = fromSeconds,
        ["gross"] = FiguresOf(_gross),
        ["records"] = SummaryJson.ObjectOf(records.Select(record => (record.Name, (JsonNode?)FiguresOf(record)))),
        ["failed"] = new JsonArray([.. failedRecords.Select(name => JsonValue.Create(name))]),
    };

    public string ToTables()
    {
        string?[] parts =
        [
            Table($"Beats from {fromSeconds} s on (ANSI/AAMI EC57)", score => score.BeatFigures()),
            Table("Bounds, measured minus marked, in ms: mean, SD, and the share that was found", score => score.BoundFigures()),
            Table("QRS duration across the leads, measured minus marked, in ms", score => score.WidthFigures()),
            Table("P waves, and their bounds measured minus marked, in ms", score => score.PWaveFigures()),
            Table("Time in atrial fibrillation or flutter", score => score.AfFigures()),
            Table("The rhythm that lasts longest, against the record's label", score => score.StripFigures()),
            failedRecords.Count == 0
                ? null
                : $"Failed, and not in these figures: {TerminalText.Printable(string.Join(", ", failedRecords))}\n",
        ];
        return string.Join('\n', parts.OfType<string>());
    }

    private static JsonObject FiguresOf(RecordScore score) => SummaryJson.ObjectOf(
        score.BeatFigures().Concat(score.BoundFigures()).Concat(score.WidthFigures())
            .Concat(score.PWaveFigures()).Concat(score.AfFigures()).Concat(score.StripFigures())
            .Select(figure => (figure.Key, double.IsFinite(figure.Value) ? (JsonNode?)Rounded(figure) : null)));

    // Adding zero turns the -0 of a small negative mean into 0.
    private static double Rounded(Figure figure) => Math.Round(figure.Value, figure.Decimals) + 0.0;

    private static string Text(Figure figure) =>
        double.IsFinite(figure.Value) ? Rounded(figure).ToString($"F{figure.Decimals}", provider: null) : NoData;

    private string? Table(string title, Func<RecordScore, Figure[]> figuresOf)
    {
        if (figuresOf(_gross) is not { Length: > 0 } columns)
        {
            return null;
        }

        List<string[]> rows =
        [
            ["Record", .. columns.Select(figure => figure.Heading)],
            .. records.Append(_gross).Where(score => figuresOf(score).Length > 0)
                .Select(score => (string[])[score.Name, .. figuresOf(score).Select(Text)]),
        ];
        return $"{title}\n{TerminalText.Table(rows, holdsFigures: true)}";
    }
}
