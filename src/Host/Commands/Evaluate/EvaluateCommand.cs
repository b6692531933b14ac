using System.Collections.Concurrent;
using System.CommandLine;
using StreamEcg.Host.Results;
using StreamEcg.Signal;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Host.Commands.Evaluate;

internal static class EvaluateCommand
{
    private const double SecondsInYear = 365 * 86_400;

    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A folder of WFDB records with their annotation files." }
            .RefusingUnknownOptions();
        var records = new Option<string[]>("--record")
        {
            Description = "A record to judge, or several with commas between. Repeatable. Default: every annotated one.",
            HelpName = "NAME",
        };
        var beats = new Option<string>("--beat-marks")
        {
            Description = "Ending of the files that mark every beat. Default: atr.",
            HelpName = "EXT",
        };
        var bounds = new Option<string>("--bound-marks")
        {
            Description = "Ending of the files that mark wave bounds. Default: q1c, or the name of an analysed lead.",
            HelpName = "EXT",
        };
        var from = NumberOptions.Between("--from", "Second from which beats count. Default: 300, as in EC57.", 0, SecondsInYear);
        var json = new Option<bool>("--json") { Description = "Print JSON instead of tables." };
        var analysis = new AnalysisOptions();
        var command = new Command("evaluate", "Analyse an annotated database, and print its accuracy by record and in all.")
        {
            folder,
            records,
            beats,
            bounds,
            from,
            json,
        };
        analysis.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            var database =
                new AnnotatedDatabase(parsed.GetRequiredValue(folder), parsed.GetValue(beats), parsed.GetValue(bounds));
            var fromSeconds = parsed.GetValue(from) ?? BeatComparison.LearningSeconds;
            var paths = database.Headers(parsed.GetValue(records) ?? []);
            return EvaluateAsync(database, paths, analysis.Read(parsed), fromSeconds, parsed.GetValue(json), cancellation);
        });
        return command;
    }

    private static async Task<int> EvaluateAsync(
        AnnotatedDatabase database,
        List<string> paths,
        AnalysisRequest request,
        double fromSeconds,
        bool isJson,
        CancellationToken cancellation)
    {
        ConcurrentDictionary<string, RecordScore> scores = [];
        var status = await new RecordBatch(paths, request).RunAsync(
            async job => scores[job.Path] = await ScoreAsync(job, database.MarksOf(job.Path, job.Settings.Format), fromSeconds),
            cancellation);
        var report = new EvaluationReport(
            [.. paths.Where(scores.ContainsKey).Select(path => scores[path])],
            [.. paths.Where(path => !scores.ContainsKey(path)).Select(AnnotatedDatabase.NameOf)],
            fromSeconds);
        if (isJson)
        {
            using var output = Console.OpenStandardOutput();
            SummaryJson.Write(output, report.ToJson(SummaryJson.Methods(request.Methods, request.Limits.Profile)));
        }
        else
        {
            Console.Out.Write(report.ToTables());
        }

        return status;
    }

    private static async Task<RecordScore> ScoreAsync(RecordJob job, RecordMarks marks, double fromSeconds)
    {
        var (beats, waves, changes, length) = (new List<Beat>(), new List<PWave>(), new List<RhythmChange>(), 0L);
        await job.RunAsync(output =>
        {
            beats.AddRange(output.Beats);
            waves.AddRange(output.PWaves);
            changes.AddRange(output.RhythmChanges);
            length = output.EndSample;
        });
        var rhythms = RhythmSpans.Of(changes, 0, length);
        var (name, rate) = (AnnotatedDatabase.NameOf(job.Path), job.Settings.Format.Rate);
        if (marks.Beats is [.., var last] && rate.ToSeconds(last.Sample) < fromSeconds)
        {
            Messages.Warning(
                $"{name}: every mark lies in the first {fromSeconds} s, which do not count. Use --from 0 to count them.");
        }

        return new RecordScore(
            name,
            marks.Beats is null ? null : BeatScore.Of(marks.Beats, beats, rate, fromSeconds),
            marks.Bounds is null ? null : BoundsScore.Of(marks.Bounds, beats, rate),
            marks.ByLead.Count < GlobalWidths.FewestLeads ? null : GlobalWidths.Errors(marks.ByLead, beats, rate))
        {
            PWaves = marks is { Bounds: { } bounds, HasEveryWave: true } ? PWaveScore.Of(bounds, waves, rate) : null,
            AfTime = marks.Rhythms.Count > 0 ? AfTimeScore.Of(marks.Rhythms, rhythms, rate) : null,
            Strips = marks.Label.IsGiven ? new StripScore([(marks.Label.Rhythm, StripScore.Longest(rhythms))]) : null,
        };
    }
}
