using System.Text;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Host.Results;

/// <summary>The text of <c>NAME.alarms.csv</c>.</summary>
internal static class AlarmsCsv
{
    public static StringBuilder Text(IEnumerable<AlarmEpisode> episodes, Func<long, double> secondsAt)
    {
        var text = new StringBuilder("kind,priority,onset_s,raised_s,end_s,evidence,announced\n");
        var row = new CsvRow(text);
        foreach (var (began, endSample) in episodes)
        {
            row.Word(began.Kind.Name()).Word(began.Kind.Priority().Name())
                .Number(secondsAt(began.OnsetSample), 3).Number(secondsAt(began.RaisedSample), 3)
                .Number(endSample is { } end ? secondsAt(end) : null, 3)
                .Word(Evidence(began)).Word(began.IsRepeat ? "0" : "1")
                .End();
        }

        return text;
    }

    /// <summary>The measured values, such as <c>beats=6 rate_bpm=172</c>.</summary>
    public static string Evidence(ConditionBegan began) => string.Join(
        ' ',
        began.Evidence.OrderBy(value => value.Key, StringComparer.Ordinal).Select(value => $"{value.Key}={value.Value:0.##}"));
}
