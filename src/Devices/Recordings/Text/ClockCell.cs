using System.Buffers;
using System.Globalization;

namespace StreamEcg.Devices.Recordings.Text;

/// <summary>Clock times and timestamps, as seconds. Only ISO dates are read, since 01/03 has two meanings.</summary>
internal static class ClockCell
{
    private const double Hour = 3600;
    private const double Day = 24 * Hour;
    private static readonly SearchValues<char> ClockLetters = SearchValues.Create("0123456789:.,");

    /// <param name="cell">Such as <c>2024-03-01T23:59:59.250Z</c>, <c>01.03.2024 23:59:59,250</c> or <c>59:59.250</c>.</param>
    /// <param name="seconds">From any origin.</param>
    /// <param name="wrapSeconds">When such a clock starts again; 0 if never.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, out double seconds, out double wrapSeconds)
    {
        (seconds, wrapSeconds) = (0, 0);
        cell = cell.Trim("[]");
        var colon = cell.IndexOf(':');
        if (colon < 1)
        {
            return false;
        }

        if (cell is [_, _, _, _, '-', _, _, '-', ..]
            && DateTimeOffset.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant))
        {
            seconds = (instant - DateTimeOffset.UnixEpoch).TotalSeconds;
            return true;
        }

        var start = cell[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        var clock = cell[start..];
        clock = clock.IndexOfAnyExcept(ClockLetters) is >= 0 and var end ? clock[..end] : clock;
        var parts = 0;
        foreach (var range in clock.Split(':'))
        {
            if (!NumberCell.TryParse(clock[range], NumberCell.NoGroupMark, out var part) || ++parts > 4)
            {
                return false;
            }

            // Some loggers write the milliseconds as a fourth part.
            seconds = parts == 4 ? seconds + (part / 1000) : (seconds * 60) + part;
        }

        var isAfternoon = cell.EndsWith("PM", StringComparison.OrdinalIgnoreCase);
        if (isAfternoon || cell.EndsWith("AM", StringComparison.OrdinalIgnoreCase))
        {
            seconds = (seconds % (Day / 2)) + (isAfternoon ? Day / 2 : 0);
        }

        wrapSeconds = parts == 2 ? Hour : Day;

        // Only a date may stand before the time.
        return start == 0 || cell[..start].ContainsAnyInRange('0', '9');
    }
}
