namespace StreamEcg.Host.Commands;

internal static class TerminalText
{
    /// <summary>A text may quote a user's file or a device, and a terminal would obey its control characters.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c));

    /// <summary>A line for each row, in aligned columns. Figures are aligned to the right, from the second column on.</summary>
    public static string Table(IReadOnlyList<string[]> rows, bool holdsFigures)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Concat(rows.Select(row => $"{string.Join("  ", row.Select(Cell)).TrimEnd()}\n"));

        string Cell(string text, int column) =>
            holdsFigures && column > 0 ? Printable(text).PadLeft(widths[column]) : Printable(text).PadRight(widths[column]);
    }
}
