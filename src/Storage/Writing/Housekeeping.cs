using System.Data.Common;
using System.Diagnostics;
using StreamEcg.Storage.Databases;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Storage.Writing;

/// <summary>Deletes expired waveform and erased stays, in steps so short that beds can write between them.</summary>
internal sealed class Housekeeping(Database database)
{
    private const int RowsPerStep = 500;

    /// <summary>Blocks that touch a strip are marked, and never looked at again.</summary>
    public void ExpireWaveform(DateTimeOffset before, CancellationToken cancellation)
    {
        const string Oldest = "SELECT stay_id, end_sample, first_sample FROM waveform WHERE is_kept = 0 AND recorded_at < @p0";
        while (database.Query($"{Oldest} LIMIT {RowsPerStep}", ReadKey, before) is { Count: > 0 } blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            Step(session => blocks.Sum(block => Expire(session, block.StayId, block.End, block.First)));
        }

        static (string StayId, long End, long First) ReadKey(DbDataReader row) =>
            (row.GetString(0), row.GetInt64(1), row.GetInt64(2));
    }

    /// <summary>Finishes erasures that a crash cut short, and removes what a bed wrote after one.</summary>
    public void FinishErasures(CancellationToken cancellation)
    {
        const string Unfinished = "SELECT id FROM stay JOIN stay_progress ON stay_id = id WHERE erased_at IS NOT NULL";
        foreach (var stayId in database.Query(Unfinished, row => row.GetString(0)))
        {
            cancellation.ThrowIfCancellationRequested();
            Purge(stayId);
        }
    }

    /// <summary>Also deletes the journals of what belongs to the stay: their ids are the stay's, a slash and more.</summary>
    public void Purge(string stayId)
    {
        var own = StayArchive.PersistenceIdOf(stayId);
        foreach (var persistenceId in database.JournalsLike($"{own}/%").Append(own))
        {
            DeleteSnapshots(persistenceId);
            Delete("journal", "persistence_id", persistenceId, "sequence_number");
        }

        Delete("waveform", "stay_id", stayId, "end_sample");
        Delete("minute_summary", "stay_id", stayId, "last_sample");
        Delete("strip", "stay_id", stayId, "end_sample");
        Delete("stay_memory", "stay_id", stayId, "stay_id");
        Delete("stay_progress", "stay_id", stayId, "beats");
        database.ForgetDeleted();
    }

    public int DeleteSnapshots(string persistenceId) =>
        database.Write(session => session.Execute("DELETE FROM snapshot WHERE persistence_id = @p0", persistenceId));

    private static int Expire(SqlSession session, string stayId, long endSample, long firstSample)
    {
        var isInStrip = session.Query(
            "SELECT 1 FROM strip WHERE stay_id = @p0 AND end_sample > @p1 AND first_sample < @p2 LIMIT 1",
            _ => true, stayId, firstSample, endSample).Count > 0;
        var change = isInStrip ? "UPDATE waveform SET is_kept = 1" : "DELETE FROM waveform";
        return session.Execute($"{change} WHERE stay_id = @p0 AND end_sample = @p1", stayId, endSample);
    }

    // SQLite's lock has no queue, so without a rest after each step the beds would hardly ever get it.
    private int Step(Func<SqlSession, int> work)
    {
        var started = Stopwatch.GetTimestamp();
        var rows = database.Write(work);
        if (rows >= RowsPerStep)
        {
            Thread.Sleep(2 * Stopwatch.GetElapsedTime(started));
        }

        return rows;
    }

    // From the last row back, so that a journal's first event, by which it is found, goes last.
    private void Delete(string table, string ownerColumn, string owner, string keyColumn)
    {
        var step = $"""
            DELETE FROM {table} WHERE {ownerColumn} = @p0 AND {keyColumn} IN
                (SELECT {keyColumn} FROM {table} WHERE {ownerColumn} = @p0 ORDER BY {keyColumn} DESC LIMIT {RowsPerStep})
            """;
        int deleted;
        do
        {
            deleted = Step(session => session.Execute(step, owner));
        }
        while (deleted > 0);
    }
}
