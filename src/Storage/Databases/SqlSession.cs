using System.Data.Common;

namespace StreamEcg.Storage.Databases;

/// <summary>An open connection, which it owns. Statements name their values <c>@p0</c>, <c>@p1</c> and so on.</summary>
internal sealed class SqlSession : IDisposable
{
    private readonly DbConnection _connection;
    private readonly DbTransaction? _transaction;
    private readonly Dictionary<string, DbCommand> _commands = [];

    public SqlSession(DbConnection connection, bool isTransaction, string? preamble = null)
    {
        _connection = connection;
        try
        {
            if (preamble is not null)
            {
                Execute(preamble);
            }

            _transaction = isTransaction ? connection.BeginTransaction() : null;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Returns the number of rows changed.</summary>
    public int Execute(string sql, params object?[] values) => Command(sql, values).ExecuteNonQuery();

    public List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values)
    {
        using var reader = Command(sql, values).ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public void Commit() => _transaction?.Commit();

    // Closing the connection rolls back what was not committed.
    public void Dispose()
    {
        foreach (var command in _commands.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    // Commands are kept, so that a statement run for many rows is parsed once.
    private DbCommand Command(string sql, object?[] values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            _commands[sql] = command = _connection.CreateCommand();
            command.CommandText = sql;
            for (var i = 0; i < values.Length; i++)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@p{i}";
                command.Parameters.Add(parameter);
            }
        }

        command.Transaction = _transaction;
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] is DateTimeOffset time
                ? time.ToUnixTimeMilliseconds()
                : values[i] ?? DBNull.Value;
        }

        return command;
    }
}

internal static class SqlRows
{
    public static DateTimeOffset GetTime(this DbDataReader row, int column) =>
        DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(column));

    public static string? GetOptionalString(this DbDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    public static byte[] GetBlob(this DbDataReader row, int column) => row.GetFieldValue<byte[]>(column);
}
