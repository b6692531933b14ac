using System.Data.Common;
using System.Reflection;
using Microsoft.Data.Sqlite;
using Npgsql;
using StreamEcg.Storage.Databases;
using Xunit.Sdk;

namespace StreamEcg.Actors.Tests.Harness;

public enum Engine
{
    Sqlite,
    PostgreSql,
}

public enum Outage
{
    Locked,
    Full,

    /// <summary>The server drops our connections and refuses new ones. SQLite has no server to stop.</summary>
    Stopped,

    /// <summary>Nothing can be read either. Begin it while no server runs.</summary>
    Unreadable,
}

/// <summary>A theory's row for SQLite: the engine, then these values.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class OnSqliteAttribute(params object[] values) : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine.Sqlite, .. values]];
}

/// <summary>The same for PostgreSQL, skipped where there is no server.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class OnPostgreSqlAttribute(params object[] values) : DataAttribute
{
    public override string? Skip => TestDatabase.PostgreSqlSkipReason;

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine.PostgreSql, .. values]];
}

public sealed class PostgreSqlFactAttribute : FactAttribute
{
    public PostgreSqlFactAttribute() => Skip = TestDatabase.PostgreSqlSkipReason;
}

/// <summary>An empty database and data folder of one test's own, and ways to make them fail.</summary>
internal sealed class TestDatabase : IDisposable
{
    private const string Variable = "STREAMECG_POSTGRES";

    private static readonly string? Server = Environment.GetEnvironmentVariable(Variable);
    private static readonly string[] WrittenTables = ["journal", "snapshot", "waveform", "stay", "stay_progress"];

    private readonly string _name = $"streamecg_test_{Guid.NewGuid():N}";

    public TestDatabase(Engine engine)
    {
        var connection = engine == Engine.PostgreSql ? $"{Server};Database={_name}" : null;
        Settings = new StorageSettings(Folder.PathOf("data"), connection, TimeSpan.FromHours(72), TimeSpan.FromMinutes(5));
        if (connection is not null)
        {
            OnServer($"CREATE DATABASE {_name}");
        }
    }

    public static string? PostgreSqlSkipReason => string.IsNullOrEmpty(Server)
        ? $"Needs PostgreSQL: set {Variable} to a connection string whose user may create databases."
        : null;

    public ScratchFolder Folder { get; } = new();

    public StorageSettings Settings { get; }

    private bool IsSqlite => Settings.PostgreSql is null;

    /// <summary>Runs SQL from outside the product, and returns the first value if there is one.</summary>
    public object? Run(string sql)
    {
        using var connection = Connect();
        return Run(connection, sql);
    }

    /// <summary>Makes every write fail until the result is called.</summary>
    public Action Begin(Outage outage)
    {
        switch (outage)
        {
            case Outage.Locked:
                var holder = Connect();
                Run(
                    holder,
                    IsSqlite ? "BEGIN EXCLUSIVE" : $"BEGIN; LOCK TABLE {string.Join(", ", WrittenTables)} IN EXCLUSIVE MODE");
                return holder.Dispose;
            case Outage.Unreadable when IsSqlite:
                var owner = Connect();
                Run(owner, "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");
                return owner.Dispose;
            case Outage.Full:
                return RefuseInserts();
            default:
                OnServer($"ALTER DATABASE {_name} ALLOW_CONNECTIONS false");
                OnServer($"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{_name}'");
                return () => OnServer($"ALTER DATABASE {_name} ALLOW_CONNECTIONS true");
        }
    }

    public void Dispose()
    {
        if (!IsSqlite)
        {
            OnServer($"DROP DATABASE {_name} WITH (FORCE)");
        }

        Folder.Dispose();
    }

    private static object? Run(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.CommandTimeout = 120;
        return command.ExecuteScalar();
    }

    private static void OnServer(string sql)
    {
        using var connection = new NpgsqlConnection($"{Server};Pooling=false;Timeout=120");
        connection.Open();
        Run(connection, sql);
    }

    private DbConnection Connect()
    {
        DbConnection connection = IsSqlite
            ? new SqliteConnection($"Data Source={Settings.DatabaseFile};Pooling=false")
            : new NpgsqlConnection($"{Settings.PostgreSql};Pooling=false;Timeout=120");
        connection.Open();
        return connection;
    }

    // A test cannot fill a disk, so triggers fail each insert in the way that a full one does.
    private Action RefuseInserts()
    {
        if (!IsSqlite)
        {
            Run("CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'");
        }

        var refusal = IsSqlite ? "BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END" : "EXECUTE FUNCTION refuse()";
        Array.ForEach(
            WrittenTables, table => Run($"CREATE TRIGGER full_{table} BEFORE INSERT ON {table} FOR EACH ROW {refusal}"));
        return () => Array.ForEach(WrittenTables, table => Run($"DROP TRIGGER full_{table}{(IsSqlite ? "" : $" ON {table}")}"));
    }
}
