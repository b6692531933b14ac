using System.Text;
using StreamEcg.Signal;

namespace StreamEcg.Host.Results;

/// <summary>Writes <c>NAME.pwaves.csv</c>.</summary>
internal sealed class PWavesCsv
{
    public const string Header = "sample,onset,offset,conducted\n";

    private readonly StringBuilder _text = new();
    private readonly TextWriter _file;

    public PWavesCsv(OutputFiles files)
    {
        _file = files.CreateText("pwaves.csv");
        _file.Write(Header);
    }

    public void Add(IReadOnlyList<PWave> waves)
    {
        var row = new CsvRow(_text.Clear());
        foreach (var wave in waves)
        {
            row.Whole(wave.Sample).Whole(wave.Onset).Whole(wave.Offset).Whole(wave.IsConducted ? 1 : 0).End();
        }

        _file.Write(_text);
    }
}
