using StreamEcg.Signal.Scoring;

namespace StreamEcg.Signal.Rhythm.Scoring;

/// <summary>Lethal alarms against the cardiologists' beat and fibrillation marks.</summary>
/// <param name="Hours">The length of the records.</param>
/// <param name="VfDelays">
/// For each episode of 6 s or more, the seconds until a vf or vt alarm stood; infinite if none did.
/// </param>
/// <param name="VtRuns">Marked runs of five or more V beats at 100/min or faster, and how many raised vt or vf.</param>
/// <param name="FalseAlarms">
/// Asystole, vf and vt alarms with no such event marked within 10 s. Three V beats excuse a vt alarm.
/// </param>
internal sealed record LethalScore(
    double Hours, IReadOnlyList<double> VfDelays, Tally VtRuns, IReadOnlyList<AlarmKind> FalseAlarms)
{
    // A high alarm is due within 10 s. The other times leave out events too short to be sure of one.
    private const double ToleranceSeconds = 10;
    private const double ShortestVfSeconds = 6;
    private const double ShortestPauseSeconds = 3.5;
    private const int ExcusingBeats = 3;

    public int VfInTime => VfDelays.Count(delay => delay <= ToleranceSeconds);

    public static LethalScore Of(AlarmedRecord record, IReadOnlyList<ReferenceMark> marks)
    {
        Period Between(long from, long to) =>
            new(record.Rate.ToSeconds(from), Math.Min(record.Seconds, record.Rate.ToSeconds(to)));
        var beats = marks.Where(mark => mark.IsBeat).ToList();
        var vf = BeatComparison.VfEpisodes(marks).ConvertAll(episode => Between(episode.First, episode.Last));
        var pauses = beats.Zip(beats.Skip(1), (a, b) => Between(a.Sample, b.Sample))
            .Where(gap => gap.Seconds > ShortestPauseSeconds);
        var excuses = Runs(beats, ExcusingBeats, BeatClass.Fusion).Select(run => Between(run[0].Sample, run[^1].Sample));
        var grounds = new Dictionary<AlarmKind, List<Period>>
        {
            [AlarmKind.Asystole] = [.. pauses],
            [AlarmKind.Vf] = vf,
            [AlarmKind.Vt] = [.. vf, .. excuses],
        };

        double Delay(Period episode) => record.Alarms
            .Where(alarm => alarm.Kind is AlarmKind.Vf or AlarmKind.Vt && alarm.End >= episode.From)
            .Select(alarm => Math.Max(0, alarm.Raised - episode.From))
            .FirstOrDefault(double.PositiveInfinity);
        var vtBeats = (int)AlarmLimit.VtBeats.Default;
        var runsCaught = Runs(beats, vtBeats, BeatClass.Ventricular)
            .Where(run => run.Zip(run.Skip(vtBeats - 1), (a, b) => Between(a.Sample, b.Sample))
                .Any(part => 60 * (vtBeats - 1) / part.Seconds >= AlarmLimit.VtBpm.Default))
            .Select(run => Between(run[0].Sample, run[^1].Sample))
            .ToLookup(run => Delay(run) <= run.Seconds + ToleranceSeconds);
        var falseAlarms = record.Alarms.Where(alarm =>
            grounds.TryGetValue(alarm.Kind, out var events)
                && !events.Exists(period => period.IsNear(alarm.Raised, ToleranceSeconds)));
        return new(
            record.Seconds / 3600,
            [.. vf.Where(episode => episode.Seconds >= ShortestVfSeconds).Select(Delay)],
            new Tally(runsCaught[true].Count(), runsCaught[false].Count(), 0),
            [.. falseAlarms.Select(alarm => alarm.Kind)]);
    }

    public static LethalScore Sum(IEnumerable<LethalScore> scores) => scores.Aggregate((a, b) =>
        new(a.Hours + b.Hours, [.. a.VfDelays, .. b.VfDelays], a.VtRuns + b.VtRuns, [.. a.FalseAlarms, .. b.FalseAlarms]));

    public override string ToString() => FormattableString.Invariant(
        $"{Hours:F1} h: VF within 10 s {VfInTime} of {VfDelays.Count}, VT runs {VtRuns.Found} of {VtRuns.Wanted}, ")
        + $"{FalseAlarms.Count} false {string.Join(' ', FalseAlarms.CountBy(kind => kind.Name()))}";

    private static IEnumerable<List<ReferenceMark>> Runs(List<ReferenceMark> beats, int shortest, BeatClass alsoCounted)
    {
        for (int first = 0, end = 0; first < beats.Count; first = ++end)
        {
            while (end < beats.Count && (beats[end].Class == BeatClass.Ventricular || beats[end].Class == alsoCounted))
            {
                end++;
            }

            if (end - first >= shortest)
            {
                yield return beats[first..end];
            }
        }
    }
}
