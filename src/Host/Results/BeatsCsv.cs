using System.Text;
using StreamEcg.Domain.Measurements;
using StreamEcg.Signal;

namespace StreamEcg.Host.Results;

/// <summary>The text of <c>NAME.beats.csv</c>.</summary>
internal sealed class BeatsCsv(int leadCount)
{
    private readonly StringBuilder _text = new();

    public string Header => $"sample,time_s,class{Names(BeatColumn.BeforeLeads)}"
        + $"{string.Concat(Enumerable.Range(0, leadCount).Select(LeadColumns))}{Names(BeatColumn.AfterLeads)}\n";

    /// <summary>The rows of some beats; valid until the next call.</summary>
    public StringBuilder Rows(IReadOnlyList<Beat> beats, Func<long, double> secondsAt)
    {
        var row = new CsvRow(_text.Clear());
        foreach (var beat in beats)
        {
            row.Whole(beat.Sample).Number(secondsAt(beat.Sample), 4).Word([beat.Class.Letter()]);
            AddCells(row, beat, BeatColumn.BeforeLeads);
            for (var lead = 0; lead < leadCount; lead++)
            {
                row.Number(lead < beat.LeadStMicrovolts.Count ? beat.LeadStMicrovolts[lead] : null, 0)
                    .Number(lead < beat.LeadQuality.Count ? beat.LeadQuality[lead] : null, 2);
            }

            AddCells(row, beat, BeatColumn.AfterLeads);
            row.End();
        }

        return _text;
    }

    private static void AddCells(CsvRow row, Beat beat, BeatColumn[] columns)
    {
        foreach (var column in columns)
        {
            row.Number(column.ValueOf(beat), column.Decimals);
        }
    }

    private static string Names(BeatColumn[] columns) => string.Concat(columns.Select(column => $",{column.Name}"));

    private static string LeadColumns(int lead) => $",st_uv_lead{lead},quality_lead{lead}";
}
