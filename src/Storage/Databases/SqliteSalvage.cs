using Microsoft.Data.Sqlite;
using StreamEcg.Storage.Format;

namespace StreamEcg.Storage.Databases;

/// <summary>
/// Rebuilds the tables that have damaged pages from the rows that can still be read. SQLite can neither write nor drop such a
/// table, so it is struck from the schema, and a vacuum then frees its pages.
/// </summary>
internal sealed class SqliteSalvage(string connectionString)
{
    // SQLITE_CORRUPT.
    private const int DamageCode = 11;

    // More rows than any table will have.
    private const long LongestSkip = 1L << 40;

    public static bool IsDamage(Exception failure) => failure is SqliteException { SqliteErrorCode: DamageCode };

    /// <summary>Returns the tables that it rebuilt.</summary>
    public List<string> Run()
    {
        // A transaction that has met damage can no longer write, so reading has a connection of its own.
        using var reading = Open();
        using var checks = new SqlSession(reading, isTransaction: false);
        var damaged = checks.Query("SELECT name FROM sqlite_master WHERE type = 'table'", row => row.GetString(0))
            .FindAll(table => !IsSound(checks, table));
        damaged.ForEach(table => Rebuild(reading, table));
        if (damaged.Count > 0)
        {
            using var last = new SqlSession(Open(), isTransaction: false);
            last.Execute("VACUUM");
        }

        return damaged;
    }

    private static bool IsSound(SqlSession session, string table) =>
        Attempt(() => session.Query($"PRAGMA integrity_check('{table}')", row => row.GetString(0))) is ["ok"];

    private static List<T>? Attempt<T>(Func<List<T>> read)
    {
        try
        {
            return read();
        }
        catch (SqliteException failure) when (IsDamage(failure))
        {
            return null;
        }
    }

    /// <summary>Hands over the rows after one id until it meets damage, and returns the last id; null at the end.</summary>
    private static long? CopyAfter(SqliteConnection reading, string table, long rowId, Action<object[]> take)
    {
        try
        {
            var sql = $"SELECT rowid, * FROM \"{table}\" WHERE rowid >= {rowId + 1} ORDER BY 1";
            using var command = new SqliteCommand(sql, reading);
            using var rows = command.ExecuteReader();
            while (rows.Read())
            {
                var values = new object[rows.FieldCount];
                rows.GetValues(values);
                take(values[1..]);
                rowId = (long)values[0];
            }

            return null;
        }
        catch (SqliteException failure) when (IsDamage(failure))
        {
            return rowId;
        }
    }

    /// <summary>The first id after which reading works again, found by doubling and halving; null if there is none.</summary>
    private long? SkipDamage(string table, long rowId)
    {
        var (low, high) = (rowId, rowId + 1);
        for (; !CanReadAfter(high); (low, high) = (high, rowId + (2 * (high - rowId))))
        {
            if (high - rowId > LongestSkip)
            {
                return null;
            }
        }

        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = CanReadAfter(middle) ? (low, middle) : (middle, high);
        }

        return high;

        bool CanReadAfter(long id)
        {
            using var probe = new SqlSession(Open(), isTransaction: false);
            var next = $"SELECT * FROM \"{table}\" WHERE rowid >= {id + 1} ORDER BY rowid LIMIT 1";
            return Attempt(() => probe.Query(next, _ => true)) is not null;
        }
    }

    private void Rebuild(SqliteConnection reading, string table)
    {
        using var session = new SqlSession(Open(), isTransaction: true);
        var definitions = session.Query(
            "SELECT sql FROM sqlite_master WHERE tbl_name = @p0 AND sql NOT NULL ORDER BY type <> 'table'",
            row => row.GetString(0),
            table);
        session.Execute("PRAGMA writable_schema = ON");
        session.Execute("DELETE FROM sqlite_master WHERE tbl_name = @p0", table);
        session.Execute("PRAGMA writable_schema = RESET");
        definitions.ForEach(definition => session.Execute(definition));

        for (long? after = 0; after is not null && CopyAfter(reading, table, after.Value, Insert) is { } last;)
        {
            after = SkipDamage(table, last);
        }

        if (table == "journal")
        {
            KeepPlacesOfLostEvents(session);
        }

        session.Commit();

        void Insert(object[] values) => session.Execute(
            $"INSERT OR IGNORE INTO \"{table}\" VALUES ({string.Join(", ", values.Select((_, column) => $"@p{column}"))})",
            values);
    }

    // The index still knows them. A row that cannot be decoded shows the loss in its stay, and keeps its number from reuse.
    private void KeepPlacesOfLostEvents(SqlSession session)
    {
        using var index = new SqlSession(Open(), isTransaction: false);
        Attempt(() => index.Query(
            "SELECT persistence_id, sequence_number FROM journal INDEXED BY journal_uq",
            row => session.Execute(
                "INSERT OR IGNORE INTO journal VALUES (NULL, 0, 0, @p0, @p1, x'FF', 'lost', @p2)",
                row.GetString(0), row.GetInt64(1), StayCodec.SerializerId)));
    }

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection($"{connectionString};Pooling=false");
        connection.Open();
        return connection;
    }
}
