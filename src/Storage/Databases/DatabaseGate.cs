using System.Data.Common;
using StreamEcg.Signal;

namespace StreamEcg.Storage.Databases;

/// <summary>
/// Lets a server use its database only while that is in our format and claimed by this server. Until then, and whenever the
/// claim has lapsed, callers fail at once, and one of them tries again.
/// </summary>
internal sealed class DatabaseGate(Database database, bool isClusterNode, TimeProvider time)
{
    // Shorter than a database server takes to restart, so that nothing is written between losing a claim and noticing it.
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _opening = new();
    private volatile string? _fault = "it has not been opened yet.";
    private long _checkedAt;

    /// <summary>Why the database cannot be used; null if it can.</summary>
    public string? Fault => _fault;

    /// <summary>Returns <see cref="Fault"/>.</summary>
    /// <exception cref="InputException">Another server holds it, or a newer version wrote it.</exception>
    public string? Open()
    {
        lock (_opening)
        {
            try
            {
                var format = Schema.FormatOf(database);
                database.Claim(isClusterNode);
                if (format < Schema.Format)
                {
                    Schema.Create(database);
                }

                return _fault = null;
            }
            catch (Exception fault) when (Database.IsFault(fault))
            {
                return _fault = fault.Message;
            }
        }
    }

    /// <exception cref="DbException">The database must not be used now.</exception>
    public void Require()
    {
        // Opening runs statements of its own.
        if (_opening.IsHeldByCurrentThread)
        {
            return;
        }

        if ((_fault is not null || time.GetElapsedTime(_checkedAt) >= CheckInterval) && _opening.TryEnter())
        {
            try
            {
                _fault ??= database.HoldsClaim() ? null : "the connection to it was lost.";
                _fault = _fault is null ? null : Open();
                _checkedAt = time.GetTimestamp();
            }
            catch (InputException refusal)
            {
                _fault = refusal.Message;
            }
            finally
            {
                _opening.Exit();
            }
        }

        if (_fault is { } fault)
        {
            throw new NotOpenException(fault);
        }
    }

    private sealed class NotOpenException(string reason) : DbException(reason);
}
