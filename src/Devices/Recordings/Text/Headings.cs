using System.Text.RegularExpressions;
using StreamEcg.Devices.Recordings.Common;

namespace StreamEcg.Devices.Recordings.Text;

/// <summary>Finds the names and units of the columns in the lines just above the data.</summary>
internal static partial class Headings
{
    /// <summary>A channel for each of <paramref name="columns"/>, with an empty name if the file gives none.</summary>
    public static RecordedChannel[] Read(IReadOnlyList<string> above, char separator, IReadOnlyList<TextColumn> columns)
    {
        // A comment or two may stand between the names and the data.
        const int LinesTried = 4;
        string[]? units = null;
        string[]? names = null;
        foreach (var line in above.Where(line => line.Any(char.IsLetter)).Reverse().Take(LinesTried))
        {
            if (Preamble.IsUnitNote(line))
            {
                break;
            }

            var cells = Preamble.IsNote(line) ? null : CellsOver(line, separator, columns);
            if (cells is not null && units is null && AreUnits(cells))
            {
                units = Array.ConvertAll(cells, cell => cell.Trim('(', ')', '[', ']'));
            }
            else if (cells is not null)
            {
                names = cells;
                break;
            }
        }

        // LabChart labels these rows, and puts others below them.
        string[]? Labelled(string label) =>
            above.FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal)) is { } line
                ? CellsOver(line[label.Length..], separator, columns)
                : null;
        (names, units) = (Labelled("ChannelTitle=") ?? names, Labelled("UnitName=") ?? units);

        string? UnitOf(int index) => units?[index] is { Length: > 0 } unit and not "-" ? unit : columns[index].Suffix;
        string NameOf(int index) => names?[index] ?? columns[index].Label.TrimEnd(':');
        return [.. Enumerable.Range(0, columns.Count).Select(index => Split(NameOf(index), UnitOf(index)))];
    }

    /// <summary>The line's cell above each column, or null if it is a title and not a row of the table.</summary>
    private static string[]? CellsOver(string line, char separator, IReadOnlyList<TextColumn> columns)
    {
        const int MaxNameWords = 4;
        const int MaxNameLength = 100;
        var text = line.TrimStart('#', '%', ' ');
        var cells = TextTable.Split([text], separator)[0];
        var width = columns[^1].Index + 1;
        if (separator == TextTable.Blanks && cells.Length > width)
        {
            var wide = WideBlank().Split(text.Trim());
            cells = wide.Length == width ? wide : [.. WordWithUnit().Matches(text).Select(word => word.Value)];
            if (cells.Length > width)
            {
                return null;
            }
        }

        // R leaves out the heading of its row numbers.
        if (cells.Length == width - 1 && columns[0].IsCounter && width > 2)
        {
            cells = ["", .. cells];
        }

        var over = columns.Select(column => cells.ElementAtOrDefault(column.Index) ?? "").ToArray();
        var isTitle = columns.Count == 1
            ? over[0].Split(' ').Length > MaxNameWords
                || (over[0].AsSpan().ContainsAny(',', ';') && !LeadChoice.IsEcgName(over[0]))
            : !AreUnits(over) && over.Zip(columns)
                .Any(pair => pair is ("", { HasValues: true, IsCounter: false, IsClock: false, Rises: false }));
        return isTitle ? null : Array.ConvertAll(over, name => name[..Math.Min(name.Length, MaxNameLength)]);
    }

    private static bool AreUnits(string[] cells)
    {
        var bare = Array.ConvertAll(cells, cell => cell.Trim('(', ')', '[', ']'));
        return bare.Any(IsUnit) && cells is not ["V"]
            && bare.All(cell => IsUnit(cell)
                || !(LeadChoice.IsEcgName(cell) || TextColumn.IsTimeName(cell) || SignalWord().IsMatch(cell)));
    }

    private static bool IsUnit(string text) => (VoltageUnits.MillivoltsPer(text) ?? TimeUnits.SecondsPer(text)) is not null;

    /// <summary>Takes the unit out of headings such as <c>II [µV]</c>, <c>ecg_mv</c> and <c>Time in ms</c>.</summary>
    private static RecordedChannel Split(string heading, string? unit)
    {
        if (Bracketed().Match(heading) is { Success: true } bracketed)
        {
            var inside = bracketed.Groups["unit"].Value.Trim();
            if (IsUnit(inside) || LeadChoice.IsOther(new RecordedChannel("", inside)))
            {
                return new RecordedChannel(bracketed.Groups["name"].Value.Trim(), inside);
            }
        }

        // "ECG V" and "lead_v" name a chest lead.
        var last = LastWord().Match(heading);
        var word = last.Groups["unit"].Value;
        var isLeadV = word is "V" or "v" && (last.Groups["joint"].Value is "" or " " || LeadChoice.IsLeadName(heading));
        return unit is null && IsUnit(word) && !isLeadV
            ? new RecordedChannel(last.Groups["name"].Value, word)
            : new RecordedChannel(heading, unit);
    }

    [GeneratedRegex(@"^(?<name>.*)[(\[（［【]\s*(in )?(?<unit>[^()\[\]]*)[)\]）］】]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        @"^((?<name>.*?)(?<joint>[ _]in[ _]|\s?[/,]\s?|[ _.-])|(?<name>(?i:time|timestamp|ecg|ekg)))?"
        + @"(?<unit>[^\s_/,.-]{1,12})$")]
    private static partial Regex LastWord();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideBlank();

    [GeneratedRegex(@"\S+(\s[(\[][^)\]]{0,20}[)\]])?")]
    private static partial Regex WordWithUnit();

    [GeneratedRegex("value|signal|amplitude|voltage|channel|^ch", RegexOptions.IgnoreCase)]
    private static partial Regex SignalWord();
}
