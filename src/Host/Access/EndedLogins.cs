using System.Collections.Concurrent;
using System.Security.Claims;
using StreamEcg.Storage.Databases;

namespace StreamEcg.Host.Access;

/// <summary>
/// The logins that were logged out, whose cookies would otherwise stay valid. Each is an empty file in the data folder, which
/// needs no database, cannot be half written, and mostly fits on a full disk.
/// </summary>
internal sealed partial class EndedLogins
{
    /// <summary>Far beyond a cookie's life, so that setting the clock back revives none.</summary>
    private static readonly TimeSpan Remembered = TimeSpan.FromDays(30);

    private readonly ConcurrentDictionary<string, DateTimeOffset> _endedAt;
    private readonly DirectoryInfo _folder;
    private readonly TimeProvider _time;
    private readonly ILogger _log;

    public EndedLogins(AccountStore accounts, TimeProvider time, ILogger<EndedLogins> log)
    {
        (_folder, _time, _log) = (new DirectoryInfo(Path.Combine(accounts.Folder, "logouts")), time, log);
        _endedAt = new((_folder.Exists ? _folder.GetFiles() : [])
            .ToDictionary(file => file.Name, file => new DateTimeOffset(file.LastWriteTimeUtc)));
    }

    public bool Includes(ClaimsPrincipal caller) => caller.LoginId() is { } login && _endedAt.ContainsKey(login);

    public void Add(string login)
    {
        var now = _endedAt[login] = _time.GetUtcNow();
        try
        {
            DataFolder.Create(_folder.FullName);
            using (var mark = File.Create(Path.Combine(_folder.FullName, login)))
            {
                mark.Flush(flushToDisk: true);
            }

            foreach (var (old, _) in _endedAt.Where(ended => now - ended.Value > Remembered))
            {
                File.Delete(Path.Combine(_folder.FullName, old));
                _endedAt.TryRemove(old, out _);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            LogUnstored(_log, failure.Message);
        }
    }

    [LoggerMessage(LogLevel.Error, "A logout holds only until the server restarts: {Cause} `streamecg user revoke` ends it too.")]
    private static partial void LogUnstored(ILogger logger, string cause);
}
