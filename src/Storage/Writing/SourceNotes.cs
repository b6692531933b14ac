using StreamEcg.Domain.Stays;

namespace StreamEcg.Storage.Writing;

/// <summary>
/// A copy, in the data folder, of the sources that admins have set. Without it a bed that starts while the database is away
/// would go back to the device in its settings, which may be on another patient by now.
/// </summary>
internal sealed class SourceNotes(string dataFolder)
{
    public string SourceOf(BedSettings bed) =>
        !File.Exists(PathOf(bed)) ? bed.Source
        : Attempt(() => File.ReadAllText(PathOf(bed)).Split('\0') is [var old, var set] && old == bed.Source ? set : null)
            ?? bed.Source;

    public void Keep(BedSettings bed, string source) => Attempt(() =>
    {
        if (source != SourceOf(bed))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(bed))!);
            File.WriteAllText(PathOf(bed), $"{bed.Source}\0{source}");
        }

        return source;
    });

    // The database is the authority, so a note that is missing or cannot be written stops nothing.
    private static string? Attempt(Func<string?> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private string PathOf(BedSettings bed) => Path.Combine(dataFolder, "sources", $"bed-{bed.Id}");
}
