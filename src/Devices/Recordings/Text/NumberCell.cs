using System.Globalization;

namespace StreamEcg.Devices.Recordings.Text;

/// <summary>Numbers as programs and spreadsheets of any country write them.</summary>
internal static class NumberCell
{
    /// <summary>As a group mark: <c>1,234</c> and <c>1.234</c> both mean a little over one.</summary>
    public const char NoGroupMark = '\0';

    private const int MaxLength = 64;

    // Up to here digits and powers of ten are exact doubles, so one division rounds correctly.
    private const int MaxExactDigits = 15;
    private static readonly double[] PowersOfTen =
        [.. Enumerable.Range(0, MaxExactDigits + 1).Select(power => Math.Pow(10, power))];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        [
            "!", "-", "--", "–", "—", "?", ".", "nan", "-nan", "+nan", "-nan(ind)", "na", "n/a", "<na>", "nat", "null", "none",
            "nil", "missing", "inf", "-inf", "+inf", "infinity", "-infinity", "∞", "-∞", "#n/a", "#nv", "ovf",
        ],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether a cell says that there is no value. Spreadsheet errors, such as <c>#DIV/0!</c>, do.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        MissingWords.Contains(cell) || (cell is ['#', not ' ', .., '!' or '?']);

    /// <param name="cell">The text.</param>
    /// <param name="groupMark">Which of point and comma groups thousands where the cell alone cannot tell.</param>
    /// <param name="value">A finite number.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, char groupMark, out double value) =>
        TryParsePlain(cell, groupMark, out value) || TryParseDressed(cell, groupMark, out value);

    /// <summary>Whether <paramref name="mark"/> stands only where it could group thousands.</summary>
    public static bool CouldGroup(ReadOnlySpan<char> cell, char mark)
    {
        cell = cell.TrimStart("+-−(");
        var first = cell.IndexOf(mark);
        if (first is < 1 or > 3 || cell[0] == '0' || cell[..first].ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        for (cell = cell[first..]; cell.Length > 0 && cell[0] == mark; cell = cell[4..])
        {
            if (cell.Length < 4 || cell[1..4].ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return !cell.Contains(mark) && cell is not [(>= '0' and <= '9') or 'e' or 'E', ..];
    }

    /// <summary>The letters after a number, as in <c>2.5 ms</c>.</summary>
    public static ReadOnlySpan<char> Suffix(ReadOnlySpan<char> cell) =>
        cell.LastIndexOfAnyInRange('0', '9') is >= 0 and var last && cell[(last + 1)..].Trim() is [var first, ..] rest
            && char.IsLetter(first)
            ? rest
            : [];

    private static bool TryParsePlain(ReadOnlySpan<char> cell, char groupMark, out double value)
    {
        value = 0;
        var isNegative = cell is ['-', ..];
        var (whole, digits, mark) = (0L, 0, -1);
        foreach (var letter in isNegative ? cell[1..] : cell)
        {
            if (char.IsAsciiDigit(letter) && ++digits <= MaxExactDigits)
            {
                whole = (whole * 10) + (letter - '0');
            }
            else if (letter is '.' or ',' && letter != groupMark && mark < 0)
            {
                mark = digits;
            }
            else
            {
                return false;
            }
        }

        value = (isNegative ? -whole : whole) / PowersOfTen[mark < 0 ? 0 : digits - mark];
        return digits > 0;
    }

    private static bool TryParseDressed(ReadOnlySpan<char> cell, char groupMark, out double value)
    {
        value = 0;
        if (cell.Length > MaxLength)
        {
            return false;
        }

        var dropped = Groups(cell, ',', '.', groupMark) ? ',' : Groups(cell, '.', ',', groupMark) ? '.' : NoGroupMark;
        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        for (var index = 0; index < cell.Length; index++)
        {
            var letter = cell[index];
            var groups = letter == dropped
                || (letter is ' ' or '\u00A0' or '\u202F' or '\'' or '’' && StartsGroup(cell[(index + 1)..]));
            if (!groups)
            {
                plain[length++] = letter switch
                {
                    ',' => '.',
                    '−' or '–' => '-',

                    // The full-width signs, point and digits of East Asian keyboards.
                    >= '＋' and <= '９' => (char)(letter - '０' + '0'),
                    _ => letter,
                };
            }
        }

        const NumberStyles Styles = NumberStyles.Float | NumberStyles.AllowParentheses | NumberStyles.AllowTrailingSign;
        return double.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    private static bool Groups(ReadOnlySpan<char> cell, char mark, char other, char groupMark) =>
        (mark == groupMark || cell.Contains(other) || cell.Count(mark) > 1) && CouldGroup(cell, mark);

    private static bool StartsGroup(ReadOnlySpan<char> rest) =>
        rest.IndexOfAnyExceptInRange('0', '9') is var end && (end < 0 ? rest.Length : end) == 3;
}
