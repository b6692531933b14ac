using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Support;

/// <summary>What the analysis made of one reference record, whose path is given without an ending.</summary>
internal sealed record RecordRun(
    string RecordPath, SampleRate Rate, long LengthSamples, IReadOnlyList<Beat> Beats, IReadOnlyList<AlarmChange> Alarms)
{
    public IReadOnlyList<PWave> PWaves { get; init; } = [];

    public IReadOnlyList<RhythmSpan> Rhythms { get; init; } = [];

    public string Name => Path.GetFileName(RecordPath);

    public bool HasMarks(string annotator) => File.Exists($"{RecordPath}.{annotator}");

    public IReadOnlyList<ReferenceMark> Marks(string annotator = "atr") => ReferenceRecords.Marks(RecordPath, annotator);
}

/// <summary>Gross figures over records. Those without the needed marks are left out.</summary>
internal static class RecordRunScores
{
    public static BeatScore ScoreBeats(this IEnumerable<RecordRun> runs, double fromSeconds = BeatComparison.LearningSeconds) =>
        BeatScore.Sum(
            runs.Where(run => run.HasMarks("atr")).Select(run => BeatScore.Of(run.Marks(), run.Beats, run.Rate, fromSeconds)));

    public static BoundsScore ScoreBounds(this IEnumerable<RecordRun> runs, string annotator) => BoundsScore.Pool(
        runs.Where(run => run.HasMarks(annotator)).Select(run => BoundsScore.Of(run.Marks(annotator), run.Beats, run.Rate)));

    public static PWaveScore ScorePWaves(this IEnumerable<RecordRun> runs, string annotator) =>
        PWaveScore.Pool([.. runs.Select(run => PWaveScore.Of(run.Marks(annotator), run.PWaves, run.Rate))]);

    public static AfTimeScore ScoreAfTime(this IEnumerable<RecordRun> runs) =>
        AfTimeScore.Sum(runs.Select(run => AfTimeScore.Of(ReferenceRecords.RhythmMarks(run.RecordPath), run.Rhythms, run.Rate)));

    public static StripScore ScoreStrips(this IEnumerable<RecordRun> runs, string database)
    {
        var labels = ReferenceRecords.StripLabels(database);
        return new StripScore([.. runs.Select(run => (labels[run.Name], StripScore.Longest(run.Rhythms)))]);
    }

    /// <summary>QRS duration against the marks of ludb's twelve leads.</summary>
    public static TimingErrors ScoreGlobalWidths(this IEnumerable<RecordRun> runs) => TimingErrors.Pool(
        runs.Select(run => GlobalWidths.Errors(ReferenceRecords.LudbLeads.Select(run.Marks), run.Beats, run.Rate)));
}
