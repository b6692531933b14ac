using System.Threading.Channels;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Storage.Databases;
using StreamEcg.Storage.Format;
using StreamEcg.Storage.Reading;
using StreamEcg.Storage.Waveforms;

namespace StreamEcg.Storage.Writing;

/// <summary>What is stored of a stay beside its journal. Writing it twice changes nothing.</summary>
internal sealed record StayRowBatch(
    string StayId,
    IReadOnlyList<EncodedBlock> Blocks,
    IReadOnlyList<StoredMinute> Minutes,
    IReadOnlyList<Strip> Strips,
    long Beats,
    double DurationSeconds)
{
    /// <summary>What the analysis has learned by now, if that is new.</summary>
    public AnalysisMemory? Memory { get; init; }

    /// <summary>The journal's last event as the writer knows it. If there is a later one, the stay has another writer.</summary>
    public long LastSequenceNr { get; init; } = long.MaxValue;
}

/// <summary>A stretch of waveform that outlives the retention time.</summary>
internal readonly record struct Strip(long FirstSample, long EndSample);

/// <summary>Writes the rows of all beds that are waiting in one transaction, since a commit costs far more than a row.</summary>
internal sealed class RowWriter : IDisposable
{
    private const int MaxBatchesPerCommit = 256;

    // No stay has more than one batch waiting, so the number of beds bounds this.
    private readonly Channel<(StayRowBatch Rows, TaskCompletionSource<bool> Done)> _waiting =
        Channel.CreateUnbounded<(StayRowBatch, TaskCompletionSource<bool>)>();

    private readonly Database _database;

    public RowWriter(Database database)
    {
        _database = database;
        _ = Task.Run(WriteAllAsync);
    }

    /// <summary>False, and nothing is written, if the stay has gone to another writer.</summary>
    public Task<bool> WriteAsync(StayRowBatch rows)
    {
        var done = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        ObjectDisposedException.ThrowIf(!_waiting.Writer.TryWrite((rows, done)), this);
        return done.Task;
    }

    public void Dispose() => _waiting.Writer.TryComplete();

    private static bool Insert(SqlSession session, StayRowBatch rows)
    {
        const string LaterEvent = "SELECT 1 FROM journal WHERE persistence_id = @p0 AND sequence_number > @p1 LIMIT 1";
        if (session.Query(LaterEvent, _ => true, StayArchive.PersistenceIdOf(rows.StayId), rows.LastSequenceNr).Count > 0)
        {
            return false;
        }

        foreach (var block in rows.Blocks)
        {
            session.Execute(
                "INSERT INTO waveform VALUES (@p0, @p1, @p2, @p3, 0, @p4) ON CONFLICT DO NOTHING",
                rows.StayId, block.EndSample, block.FirstSample, block.At, block.Bytes);
        }

        foreach (var minute in rows.Minutes)
        {
            session.Execute(
                "INSERT INTO minute_summary VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING",
                rows.StayId, minute.Summary.LastSample, BeatCodec.WriteMinute(minute));
        }

        foreach (var strip in rows.Strips)
        {
            session.Execute(
                "INSERT INTO strip VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING",
                rows.StayId, strip.EndSample, strip.FirstSample);
        }

        if (rows.Memory is not null)
        {
            session.Execute(
                "INSERT INTO stay_memory VALUES (@p0, @p1) ON CONFLICT (stay_id) DO UPDATE SET memory = @p1",
                rows.StayId, rows.Memory.ToBytes());
        }

        session.Execute(
            "INSERT INTO stay_progress VALUES (@p0, @p1, @p2) ON CONFLICT (stay_id) DO UPDATE SET beats = @p1, seconds = @p2",
            rows.StayId, rows.Beats, rows.DurationSeconds);
        return true;
    }

    private async Task WriteAllAsync()
    {
        while (await _waiting.Reader.WaitToReadAsync())
        {
            List<(StayRowBatch Rows, TaskCompletionSource<bool> Done)> taken = [];
            while (taken.Count < MaxBatchesPerCommit && _waiting.Reader.TryRead(out var next))
            {
                taken.Add(next);
            }

            try
            {
                var written =
                    _database.Write(session => taken.ConvertAll(batch => (batch.Done, IsOwn: Insert(session, batch.Rows))));
                written.ForEach(batch => batch.Done.SetResult(batch.IsOwn));
            }
            catch (Exception failure)
            {
                taken.ForEach(batch => batch.Done.SetException(failure));
            }
        }
    }
}
