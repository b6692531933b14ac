using System.Data.Common;
using StreamEcg.Domain.Refusals;

namespace StreamEcg.Storage.Databases;

/// <summary>The database, and the little in which SQLite and PostgreSQL differ. Its calls block.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>How long a statement waits for a lock or a server: short, since every writer tries again.</summary>
    protected const int TimeoutSeconds = 4;

    /// <summary>For messages; it holds no password.</summary>
    public abstract string Description { get; }

    public abstract string ConnectionString { get; }

    /// <summary>The name by which Akka.Persistence.Sql knows this kind of database.</summary>
    public abstract string JournalProvider { get; }

    /// <summary>How many writes are worth running at once.</summary>
    public abstract int Writers { get; }

    public abstract string BytesType { get; }

    public abstract string CountingKeyType { get; }

    public abstract string TableNamesQuery { get; }

    public static Database Of(StorageSettings settings) =>
        settings.PostgreSql is { } connection ? new PostgreSqlDatabase(connection) : new SqliteDatabase(settings.DatabaseFile);

    /// <summary>Whether an exception tells of the database being locked, away, full or broken, rather than of a bug.</summary>
    public static bool IsFault(Exception exception) => exception is DbException or TimeoutException;

    public static string Explain(Exception fault) =>
        AdminDetail.Add("The database cannot be read now. Check it, and try again.", fault.Message);

    /// <summary>Throws a fault if the database must not be used now. It is asked before every statement.</summary>
    public Action RequireReady { get; set; } = () => { };

    /// <summary>Whether a statement has met a damaged page since <see cref="Mend"/>.</summary>
    public bool SeemsDamaged { get; private set; }

    public List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values) => Guarded(() =>
    {
        using var session = new SqlSession(Connect(), isTransaction: false);
        return session.Query(sql, read, values);
    });

    /// <summary>The persistence ids that match a pattern of SQL's LIKE.</summary>
    public List<string> JournalsLike(string pattern) => Query(
        "SELECT persistence_id FROM journal WHERE sequence_number = 1 AND persistence_id LIKE @p0",
        row => row.GetString(0),
        pattern);

    /// <summary>Does all of the work or none of it.</summary>
    public T Write<T>(Func<SqlSession, T> work) => Guarded(() =>
    {
        using var session = BeginWriting();
        var result = work(session);
        session.Commit();
        return result;
    });

    /// <summary>Like <see cref="Write"/>, and after any other such work from any node.</summary>
    public T WriteAlone<T>(Func<SqlSession, T> work) => Write(session =>
    {
        WaitForTurn(session);
        return work(session);
    });

    /// <summary>Makes the database ready to be written by this server, and keeps out servers that would disturb it.</summary>
    public abstract void Claim(bool isClusterNode);

    /// <summary>False once the claim has lapsed, as when the database's server was restarted.</summary>
    public virtual bool HoldsClaim() => true;

    /// <summary>Takes note of a failure that was met on another connection, such as the journal's.</summary>
    public void Notice(Exception failure) => SeemsDamaged |= TellsOfDamage(failure.GetBaseException());

    /// <summary>Gives up the rows on damaged pages so that the rest can be used, and returns the tables that had some.</summary>
    public IReadOnlyList<string> Mend()
    {
        var tables = RebuildDamagedTables();
        SeemsDamaged = false;
        return tables;
    }

    /// <summary>Removes what the database's own log still holds of deleted rows, as far as a client can.</summary>
    public virtual void ForgetDeleted()
    {
    }

    public abstract void Dispose();

    protected abstract DbConnection Connect();

    protected virtual SqlSession BeginWriting() => new(Connect(), isTransaction: true);

    protected virtual void WaitForTurn(SqlSession session)
    {
    }

    protected virtual bool TellsOfDamage(Exception failure) => false;

    protected virtual IReadOnlyList<string> RebuildDamagedTables() => [];

    protected static T Opened<T>(T connection)
        where T : DbConnection
    {
        try
        {
            connection.Open();
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private T Guarded<T>(Func<T> work)
    {
        RequireReady();
        try
        {
            return work();
        }
        catch (DbException failure)
        {
            Notice(failure);
            throw;
        }
    }
}
