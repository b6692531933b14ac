using System.Security.Claims;
using System.Text.Json;
using System.Text.Json.Serialization;
using StreamEcg.Signal;
using StreamEcg.Storage.Databases;

namespace StreamEcg.Host.Access;

/// <summary>
/// The accounts of one data folder. They live in a file beside the database, so that people can log in while the database
/// is down, and the file is read again when it changes, so that <c>streamecg user</c> acts on a running server.
/// </summary>
internal sealed class AccountStore(string dataFolder)
{
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    private volatile Snapshot _latest = new(null, []);

    public string FilePath { get; } = Path.GetFullPath(Path.Combine(dataFolder, "accounts.json"));

    public string Folder => Path.GetDirectoryName(FilePath)!;

    /// <exception cref="InputException">The file is damaged, unreadable or from a newer version.</exception>
    public IReadOnlyList<Account> All()
    {
        var file = new FileInfo(FilePath);
        (DateTime, long)? version = file.Exists ? (file.LastWriteTimeUtc, file.Length) : null;
        var latest = _latest;
        return (latest.Version == version ? latest : _latest = new Snapshot(version, Read())).Accounts;
    }

    public Account? Find(string name) => All().FirstOrDefault(account => account.IsNamed(name));

    public Account? FindByToken(string token)
    {
        var hash = Account.HashOfToken(token);
        return All().FirstOrDefault(account => account.TokenHashes.Contains(hash));
    }

    /// <summary>
    /// The account behind an earlier login, unless it has since been removed, revoked or given a new password.
    /// </summary>
    public Account? FindByLogin(ClaimsPrincipal caller) =>
        Find(caller.Identity?.Name ?? "") is { } account && account.Stamp == caller.FindFirstValue(Callers.StampClaim)
            ? account
            : null;

    /// <exception cref="InputException">The name is taken.</exception>
    public void Add(Account account) => Rewrite(accounts => accounts.Any(other => other.IsNamed(account.Name))
        ? throw new InputException($"The user '{account.Name}' exists already. `streamecg user password` changes it.")
        : [.. accounts, account]);

    /// <exception cref="InputException">There is no such account.</exception>
    public void Change(string name, Func<Account, Account> change)
    {
        Require(name);
        Rewrite(accounts => [.. accounts.Select(account => account.IsNamed(name) ? change(account) : account)]);
    }

    /// <exception cref="InputException">There is no such account.</exception>
    public void Remove(string name)
    {
        Require(name);
        Rewrite(accounts => [.. accounts.Where(account => !account.IsNamed(name))]);
    }

    /// <exception cref="InputException">There is no such account.</exception>
    public Account Require(string name) =>
        Find(name)
            ?? throw new InputException($"There is no user '{name}' in {FilePath}. `streamecg user list` shows who there is.");

    private IReadOnlyList<Account> Read()
    {
        try
        {
            var file = File.Exists(FilePath) ? JsonSerializer.Deserialize<AccountFile>(File.ReadAllText(FilePath), Json) : null;
            return file?.Version > FormatVersion
                ? throw new InputException($"{FilePath} was written by a newer version of StreamEcg. Use that version.")
                : file?.Accounts ?? [];
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{FilePath} is damaged. Restore it from a backup, or delete it and add the users again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{FilePath} cannot be read: {error.Message}", error);
        }
    }

    private void Rewrite(Func<IReadOnlyList<Account>, IReadOnlyList<Account>> change)
    {
        var draftPath = FilePath + ".new";
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            DataFolder.Create(dataFolder);

            // Two commands at once would each write the file without the other's change.
            using var turn = new FileStream(FilePath + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            var accounts = change(Read());
            using (var draft = new FileStream(draftPath, options))
            {
                JsonSerializer.Serialize(draft, new AccountFile(FormatVersion, accounts), Json);
                draft.Flush(flushToDisk: true);
            }

            File.Move(draftPath, FilePath, overwrite: true);
            _latest = new Snapshot(null, []);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{FilePath} cannot be written: {error.Message}", error);
        }
    }

    private sealed record Snapshot((DateTime WrittenAt, long Bytes)? Version, IReadOnlyList<Account> Accounts);

    private sealed record AccountFile(int Version, IReadOnlyList<Account> Accounts);
}
