using StreamEcg.Signal;

namespace StreamEcg.Devices.Recordings.Common;

/// <summary>The folders whose files someone who has no account on this machine may have played.</summary>
internal sealed class RecordingFolders(IReadOnlyList<string> folders)
{
    /// <summary>Linux's own limit, which ends a circle of links.</summary>
    private const int MaxLinks = 40;

    private static readonly char[] Slashes = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>Refuses in the same words whatever lies at the path, so that nothing can be learned from the refusal.</summary>
    /// <exception cref="InputException">The path leads outside the folders.</exception>
    public void Require(string path)
    {
        if (!Holds(path))
        {
            throw new InputException(
                "A recording that is set through the API must lie, with all its files, under a folder that the setting " +
                "streamecg.station.recording-folders lists.");
        }
    }

    private static bool IsWithin(string path, string folder) =>
        WithSeparator(path).StartsWith(
            WithSeparator(folder), OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    private static string WithSeparator(string path) =>
        Path.EndsInDirectorySeparator(path) ? path : path + Path.DirectorySeparatorChar;

    // As a file is opened: .NET takes ".." out of the given path by its spelling, and the system then follows the links.
    private static string Resolved(string path)
    {
        var links = 0;
        return Follow("", Path.GetFullPath(path));

        string Follow(string from, string way)
        {
            var root = Path.GetPathRoot(way) ?? "";
            var at = root.Length > 0 ? root : from;
            foreach (var step in way[root.Length..].Split(Slashes, StringSplitOptions.RemoveEmptyEntries))
            {
                var next = Path.GetFullPath(Path.Join(at, step));
                at = new FileInfo(next).LinkTarget is not { } target ? next
                    : ++links <= MaxLinks ? Follow(at, target)
                    : throw new IOException("The links form a circle.");
            }

            return at;
        }
    }

    private bool Holds(string path)
    {
        try
        {
            // A record's other files are looked for beside it, so its folder must be inside too.
            var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            string[] places = [Path.GetDirectoryName(full) ?? full, full];
            return folders.Count > 0
                && places.Select(Resolved).All(place => folders.Any(folder => IsWithin(place, Resolved(folder))));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }
}
