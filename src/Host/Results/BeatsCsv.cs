using System.Text;
using StreamEcg.Signal;

namespace StreamEcg.Host.Results;

/// <summary>The text of <c>NAME.beats.csv</c>.</summary>
internal sealed class BeatsCsv(int leadCount)
{
    private const string CommonColumns =
        "sample,time_s,class,rr_ms,qrs_onset,qrs_offset,t_end,qrs_ms,qt_ms,qtc_ms,st_uv,hf_end_ms,late_potential,"
        + "lipschitz,quality,qtc_fridericia_ms,qt_confidence,spike,shape";

    private readonly StringBuilder _text = new();

    public string Header => $"{CommonColumns}{string.Concat(Enumerable.Range(0, leadCount).Select(LeadColumns))}\n";

    /// <summary>The rows of some beats; valid until the next call.</summary>
    public StringBuilder Rows(IReadOnlyList<Beat> beats, Func<long, double> secondsAt)
    {
        var row = new CsvRow(_text.Clear());
        foreach (var beat in beats)
        {
            row.Whole(beat.Sample).Number(secondsAt(beat.Sample), 4).Word([beat.Class.Letter()]).Number(beat.RrMs, 1)
                .Whole(beat.QrsOnset).Whole(beat.QrsOffset).Whole(beat.TEnd)
                .Number(beat.QrsMs, 1).Number(beat.QtMs, 1).Number(beat.QtcBazettMs, 1).Number(beat.StMicrovolts, 0)
                .Number(beat.HfEndMs, 1).Whole(beat.LatePotential is { } isLate ? (isLate ? 1 : 0) : null)
                .Number(beat.Lipschitz, 3).Number(beat.Quality, 2)
                .Number(beat.QtcFridericiaMs, 1).Number(beat.QtConfidence, 2).Whole(beat.SpikeSample).Whole(beat.ShapeId);
            for (var lead = 0; lead < leadCount; lead++)
            {
                row.Number(lead < beat.LeadStMicrovolts.Count ? beat.LeadStMicrovolts[lead] : null, 0)
                    .Number(lead < beat.LeadQuality.Count ? beat.LeadQuality[lead] : null, 2);
            }

            row.End();
        }

        return _text;
    }

    private static string LeadColumns(int lead) => $",st_uv_lead{lead},quality_lead{lead}";
}
