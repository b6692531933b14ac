using System.Text;
using StreamEcg.Signal;

namespace StreamEcg.Host.Results;

/// <summary>The text of <c>NAME.rhythms.csv</c>.</summary>
internal static class RhythmsCsv
{
    public static StringBuilder Text(IEnumerable<RhythmSpan> spans, Func<long, double> secondsAt)
    {
        var text = new StringBuilder("rhythm,start_s,end_s\n");
        var row = new CsvRow(text);
        foreach (var span in spans)
        {
            row.Word(span.Rhythm.Name()).Number(secondsAt(span.StartSample), 3).Number(secondsAt(span.EndSample), 3).End();
        }

        return text;
    }
}
