using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using StreamEcg.Storage.Databases;

namespace StreamEcg.Host.Audit;

/// <summary>
/// The audit log on disk: a line of JSON for each entry, in numbered files of which the oldest are deleted. A server and
/// commands may append at the same time.
/// </summary>
internal sealed class AuditFiles(string dataFolder, int maxMegabytes)
{
    private const int FileBytes = 1 << 20;
    private const string Ending = ".jsonl";

    // Another writer holds the lock for a millisecond or so.
    private const int LockAttempts = 200;
    private const int LockPauseMs = 10;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public string Folder { get; } = Path.Combine(dataFolder, "audit");

    /// <exception cref="IOException">The entries cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The same.</exception>
    public void Append(IEnumerable<AuditEntry> entries)
    {
        DataFolder.Create(dataFolder);
        DataFolder.Create(Folder);
        using var turn = TakeTurn();
        var number = Numbers().FirstOrDefault(1);
        var file = OpenAtEnd(ref number);
        try
        {
            foreach (var line in entries.Select(entry => JsonSerializer.SerializeToUtf8Bytes(entry, Json)))
            {
                if (file.Position + line.Length >= FileBytes)
                {
                    file.Dispose();
                    number++;
                    file = OpenAtEnd(ref number);
                }

                file.Write([.. line, (byte)'\n']);
            }

            file.Flush(flushToDisk: true);
        }
        finally
        {
            file.Dispose();
            foreach (var old in Numbers().Skip(maxMegabytes))
            {
                File.Delete(PathOf(old));
            }
        }
    }

    /// <summary>The entries, the newest first, each with a position that later entries do not change.</summary>
    public IEnumerable<(long Position, AuditEntry Entry)> Read(long before = long.MaxValue) =>
        from number in Numbers()
        where number * FileBytes < before
        from line in Lines(number).Index().Reverse()
        let position = (number * FileBytes) + line.Index
        where position < before
        let entry = Parse(line.Item)
        where entry is not null
        select (position, entry);

    // A line is cut short by a crash or a full disk, or is being written.
    private static AuditEntry? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<AuditEntry>(line, Json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string PathOf(long number) => Path.Combine(Folder, $"{number:D8}{Ending}");

    private IEnumerable<long> Numbers() => (Directory.Exists(Folder) ? Directory.GetFiles(Folder, $"*{Ending}") : [])
        .Select(path => long.TryParse(Path.GetFileNameWithoutExtension(path), CultureInfo.InvariantCulture, out var n) ? n : 0)
        .Where(number => number > 0)
        .OrderDescending();

    private string[] Lines(long number)
    {
        try
        {
            using var reader = new StreamReader(
                new FileStream(PathOf(number), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        }
        catch (FileNotFoundException)
        {
            return [];
        }
    }

    private FileStream OpenAtEnd(ref long number)
    {
        FileStream file;
        try
        {
            file = new FileStream(PathOf(number), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        }
        catch (UnauthorizedAccessException) when (File.Exists(PathOf(number)))
        {
            // A command that was run by another user of the machine began this file.
            number++;
            return OpenAtEnd(ref number);
        }

        file.Position = Math.Max(0, file.Length - 1);
        if (file.ReadByte() is not (-1 or '\n'))
        {
            file.WriteByte((byte)'\n');
        }

        return file;
    }

    private FileStream TakeTurn()
    {
        var path = Path.Combine(Folder, "append.lock");
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            }
            catch (IOException) when (attempt < LockAttempts && File.Exists(path))
            {
                Thread.Sleep(LockPauseMs);
            }
        }
    }
}
