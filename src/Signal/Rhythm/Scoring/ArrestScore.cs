using static StreamEcg.Signal.Rhythm.AlarmKind;

namespace StreamEcg.Signal.Rhythm.Scoring;

/// <summary>Whether arrests are caught and rightly named, against the cardiologists' rhythm marks.</summary>
/// <param name="Tachyarrhythmias">Episodes of VT, flutter and VF, and those with a vt or vf alarm in time.</param>
/// <param name="Asystoles">The same for asystole.</param>
/// <param name="VfAsVfPercent">The time in VF that had a vf alarm.</param>
/// <param name="VtAsVfPercent">The time in VT that had one.</param>
/// <param name="AsystoleAlarmedPercent">The time in asystole that had any lethal alarm.</param>
/// <param name="NormalAlarmedPercent">The time in a normal rhythm that had one.</param>
internal sealed record ArrestScore(
    (int Caught, int Marked) Tachyarrhythmias,
    (int Caught, int Marked) Asystoles,
    double VfAsVfPercent,
    double VtAsVfPercent,
    double AsystoleAlarmedPercent,
    double NormalAlarmedPercent)
{
    // A high alarm is due within 10 s, so a rhythm's time is judged from then on. A shorter episode need not raise one.
    private const double ToleranceSeconds = 10;
    private const double ShortestSeconds = 6;

    /// <param name="records">Each with the marks at which a rhythm begins, and their text, such as <c>(VT</c>.</param>
    public static ArrestScore Of(IEnumerable<(AlarmedRecord Record, IReadOnlyList<(long Sample, string? Text)> Rhythms)> records)
    {
        var episodes = records.SelectMany(run => Episodes(run.Record, run.Rhythms)).ToLookup(episode => episode.Rhythm);
        List<Episode> Marked(params string[] rhythms) => [.. rhythms.SelectMany(rhythm => episodes[rhythm])];
        return new(
            Caught(Marked("(VT", "(VFL", "(VF", "(VFIB"), Vf, Vt),
            Caught(Marked("(ASYS"), Asystole),
            PercentUnder(Marked("(VF", "(VFIB"), Vf),
            PercentUnder(Marked("(VT"), Vf),
            PercentUnder(Marked("(ASYS"), Vf, Vt, Asystole),
            PercentUnder(Marked("(N", "(NSR"), Vf, Vt, Asystole));
    }

    public override string ToString() => FormattableString.Invariant($"""
        VT and VF caught {Tachyarrhythmias.Caught} of {Tachyarrhythmias.Marked}
        asystoles caught {Asystoles.Caught} of {Asystoles.Marked}
        time as vf: VF {VfAsVfPercent:F1}%, VT {VtAsVfPercent:F1}%
        time under a lethal alarm: asystole {AsystoleAlarmedPercent:F1}%, normal {NormalAlarmedPercent:F1}%
        """).ReplaceLineEndings("; ");

    private static IEnumerable<Episode> Episodes(AlarmedRecord record, IReadOnlyList<(long Sample, string? Text)> rhythms) =>
        rhythms.Zip(
            rhythms.Skip(1).Select(next => record.Rate.ToSeconds(next.Sample)).Append(record.Seconds),
            (mark, end) => new Episode(mark.Text?.TrimEnd('\0'), new(record.Rate.ToSeconds(mark.Sample), end), record.Alarms));

    private static (int, int) Caught(List<Episode> episodes, params AlarmKind[] kinds)
    {
        var judged = episodes.FindAll(episode => episode.Period.Seconds >= ShortestSeconds);
        var caught = judged.Count(episode => episode.Alarms.Any(alarm => kinds.Contains(alarm.Kind)
            && alarm.Raised <= episode.Period.From + ToleranceSeconds && alarm.End >= episode.Period.From));
        return (caught, judged.Count);
    }

    private static double PercentUnder(List<Episode> episodes, params AlarmKind[] kinds)
    {
        var (under, all) = (0.0, 0.0);
        foreach (var episode in episodes)
        {
            var left = episode.Period with { From = episode.Period.From + ToleranceSeconds };
            all += Math.Max(0, left.Seconds);
            foreach (var alarm in episode.Alarms.Where(alarm => kinds.Contains(alarm.Kind)))
            {
                under += left.Overlap(new Period(alarm.Raised, alarm.End));
                left = left with { From = Math.Max(left.From, alarm.End) };
            }
        }

        return 100 * under / all;
    }

    private sealed record Episode(string? Rhythm, Period Period, IReadOnlyList<TimedAlarm> Alarms);
}
