using System.Text.RegularExpressions;

namespace StreamEcg.Devices.Recordings.Text;

/// <summary>Finds what separates the cells. Only data rows count, since titles and notes hold any punctuation.</summary>
internal static partial class Separators
{
    // A tab cuts nothing where there is none.
    private const char None = '\t';

    // The first few cells tell, and the patterns below would be slow on very long lines.
    private const int LettersRead = 200;

    // A few rows may be spoiled.
    private const double LeastMatchingShare = 0.99;

    /// <param name="rows">Lines from well inside the data.</param>
    /// <param name="heading">The last line above the data.</param>
    public static char Detect(IReadOnlyList<string> rows, string heading)
    {
        var unquoted = rows.Where(row => row.Any(char.IsAsciiDigit))
            .Select(row => Quoted().Replace(row[..Math.Min(row.Length, LettersRead)], "0").Trim()).ToArray();
        bool Mostly(Func<string, bool> test) => unquoted.Count(test) * 2 > unquoted.Length;

        foreach (var separator in ";|")
        {
            if (Mostly(row => row.Contains(separator)))
            {
                return separator;
            }
        }

        if (Mostly(row => row.Contains('\t') && !row.Contains(",\t", StringComparison.Ordinal)))
        {
            // Tabs that line columns up come in runs; between quoted or empty cells they do not.
            return Mostly(row => row.Contains("\t\t", StringComparison.Ordinal)) && !heading.Contains('\t')
                ? TextTable.Blanks
                : '\t';
        }

        if (Mostly(BlankSeparated().IsMatch))
        {
            return TextTable.Blanks;
        }

        return Mostly(row => row.Contains(',')) && !IsOneColumnWithDecimalCommas(unquoted, heading) ? ',' : None;
    }

    /// <summary>Whether rows such as <c>-12,345</c> are one number, as in a German Apple Watch export, and not two.</summary>
    private static bool IsOneColumnWithDecimalCommas(string[] rows, string heading)
    {
        var matches = Array.FindAll(Array.ConvertAll(rows, row => CommaNumber().Match(row)), match => match.Success);
        if (matches.Length < rows.Length * LeastMatchingShare)
        {
            return false;
        }

        var wholes = Array.ConvertAll(matches, match => match.Groups["whole"].Value);
        var fractions = Array.ConvertAll(matches, match => match.Groups["fraction"].Value);
        if (wholes.Contains("-0") || fractions.Any(fraction => fraction is ['0', _, ..])
            || wholes.Any(whole => whole.Contains('.')))
        {
            return true;
        }

        var names = heading.Split(',', StringSplitOptions.TrimEntries);
        var namesTwoColumns = names is [_, { Length: > 0 }] && !Preamble.IsNote(heading);
        var countsUp = wholes.Distinct().Count() * 2 > wholes.Length && wholes.All(whole => whole[0] != '-');
        var looksDecimal = fractions.Contains("") || fractions.All(fraction => fraction.Length == 1);
        return !namesTwoColumns && !countsUp && (looksDecimal || Preamble.IsUnitNote(heading));
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    // Two or more values with blanks between them. A comma may only be the decimal mark, and a date alone is no value.
    [GeneratedRegex(
        @"^(\S+\s+)?[-+−\[]?(\d+:)*\d*[.,]?\d+([eE][-+]?\d+)?\]?(\s+(->\s+)?[-+−]?\d*[.,]?\d+([eE][-+]?\d+)?)(\s|$)(?<!,\s.*)")]
    private static partial Regex BlankSeparated();

    [GeneratedRegex(@"^(?<whole>[-+−]?(\d+|\d{1,3}(\.\d{3})+(?=,)))(,(?<fraction>\d+))?([eE][-+]?\d+)?$")]
    private static partial Regex CommaNumber();
}
