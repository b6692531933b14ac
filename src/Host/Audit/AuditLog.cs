using System.Threading.Channels;

namespace StreamEcg.Host.Audit;

/// <summary>A server's audit log. Requests only queue their entries, so a slow or full disk hides no bed.</summary>
internal sealed partial class AuditLog(AuditFiles files, TimeProvider time, ILogger<AuditLog> log) : IHostedLifecycleService
{
    /// <summary>A station that polls all day then leaves 96 lines for each thing that it shows.</summary>
    public static readonly TimeSpan FoldWindow = TimeSpan.FromMinutes(15);

    /// <summary>A few megabytes, for entries that wait for the disk and again for those whose repeats are counted.</summary>
    private const int MaxHeld = 10_000;

    private readonly Channel<bool> _wake =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private readonly Dictionary<AuditEntry, AuditEntry> _repeats = [];
    private readonly List<AuditEntry> _waiting = [];
    private readonly Lock _queueing = new();
    private readonly Lock _writing = new();
    private long _lost;
    private ITimer? _foldTimer;
    private Task _writer = Task.CompletedTask;

    /// <summary>Whether the latest attempt to write failed.</summary>
    public bool IsFailing { get; private set; }

    public AuditEntry Entry(AuditAction action, string? user, HttpContext request) =>
        new(time.GetUtcNow(), action, user, request.Connection.RemoteIpAddress?.ToString());

    public void Record(AuditEntry entry)
    {
        lock (_queueing)
        {
            if (_waiting.Count < MaxHeld)
            {
                _waiting.Add(entry);
            }
            else
            {
                _lost += entry.Count;
            }
        }

        _wake.Writer.TryWrite(true);
    }

    /// <summary>Records the first of its kind at once, and its repeats as one entry for each <see cref="FoldWindow"/>.</summary>
    public void RecordFolded(AuditEntry entry)
    {
        var kind = entry with { At = default };
        lock (_queueing)
        {
            if (_repeats.TryGetValue(kind, out var repeats))
            {
                _repeats[kind] = entry with { Count = repeats.Count + 1 };
                return;
            }

            if (_repeats.Count < MaxHeld)
            {
                _repeats[kind] = entry with { Count = 0 };
            }

            Record(entry);
        }
    }

    /// <summary>As <see cref="AuditFiles.Read"/>, with all that was recorded until now.</summary>
    public IEnumerable<(long Position, AuditEntry Entry)> Read(long before = long.MaxValue)
    {
        WriteWaiting();
        return files.Read(before);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        _foldTimer = time.CreateTimer(_ => RecordRepeats(), null, FoldWindow, FoldWindow);
        _writer = WriteUntilStoppedAsync();
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Only now has the last request been answered.
    public Task StoppedAsync(CancellationToken cancellationToken)
    {
        _foldTimer?.Dispose();
        RecordRepeats();
        _wake.Writer.TryComplete();
        return _writer;
    }

    [LoggerMessage(LogLevel.Error, "The audit log cannot be written; its entries wait in memory. {Cause}")]
    private static partial void LogFailure(ILogger logger, string cause);

    private async Task WriteUntilStoppedAsync()
    {
        await foreach (var _ in _wake.Reader.ReadAllAsync())
        {
            WriteWaiting();
        }
    }

    private void RecordRepeats()
    {
        lock (_queueing)
        {
            foreach (var (kind, repeats) in _repeats.OrderBy(fold => fold.Value.At).ToList())
            {
                if (repeats.Count == 0)
                {
                    _repeats.Remove(kind);
                }
                else
                {
                    Record(repeats);
                    _repeats[kind] = repeats with { Count = 0 };
                }
            }
        }

        _wake.Writer.TryWrite(true);
    }

    private void WriteWaiting()
    {
        lock (_writing)
        {
            AuditEntry[] batch;
            long lost;
            lock (_queueing)
            {
                (batch, lost) = ([.. _waiting], _lost);
            }

            AuditEntry[] loss = lost > 0 ? [new(time.GetUtcNow(), AuditAction.EntriesLost, Count: lost)] : [];
            if (batch.Length + loss.Length > 0 && TryAppend([.. batch, .. loss]))
            {
                lock (_queueing)
                {
                    _waiting.RemoveRange(0, batch.Length);
                    _lost -= lost;
                }
            }
        }
    }

    private bool TryAppend(AuditEntry[] entries)
    {
        try
        {
            files.Append(entries);
            IsFailing = false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (!IsFailing)
            {
                LogFailure(log, failure.Message);
            }

            IsFailing = true;
        }

        return !IsFailing;
    }
}
