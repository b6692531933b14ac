using System.Text;
using StreamEcg.Signal;

namespace StreamEcg.Host.Results;

/// <summary>Writes <c>NAME.pwaves.csv</c>.</summary>
internal sealed class PWavesCsv
{
    public const string Header = "sample,onset,offset,conducted\n";

    private readonly TextWriter _file;

    public PWavesCsv(OutputFiles files)
    {
        _file = files.CreateText("pwaves.csv");
        _file.Write(Header);
    }

    public static StringBuilder Rows(IReadOnlyList<PWave> waves)
    {
        var text = new StringBuilder();
        var row = new CsvRow(text);
        foreach (var wave in waves)
        {
            row.Whole(wave.Sample).Whole(wave.Onset).Whole(wave.Offset).Whole(wave.IsConducted ? 1 : 0).End();
        }

        return text;
    }

    public void Add(IReadOnlyList<PWave> waves)
    {
        if (waves.Count > 0)
        {
            _file.Write(Rows(waves));
        }
    }
}
