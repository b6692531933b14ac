using StreamEcg.Domain.Stays;
using StreamEcg.Host.Results;

namespace StreamEcg.Host.Commands.Replay;

/// <summary>
/// The stays as a table whose first column is the id. It names no patient, since terminals and scripts keep logs.
/// </summary>
internal static class StayList
{
    public static void Print(IReadOnlyList<StayRecord> stays, TextWriter output)
    {
        if (stays.Count == 0)
        {
            Messages.Note("No stay is stored yet.");
            return;
        }

        string[][] rows = [["STAY", "BED", "OPENED (UTC)", "DURATION", "BEATS", "STATE"], .. stays.Select(Row)];
        output.Write(TerminalText.Table(rows, holdsFigures: false));
    }

    private static string[] Row(StayRecord stay) =>
    [
        stay.Id,
        stay.BedId,
        $"{stay.OpenedAt.UtcDateTime:yyyy-MM-dd HH:mm:ss}",
        Durations.Clock(stay.DurationSeconds),
        $"{stay.Beats}",
        stay.Erased is not null ? "erased" : stay.IsOpen ? "open" : "discharged",
    ];
}
