namespace StreamEcg.Support;

/// <summary>The checkout that the tests or a tool were built from.</summary>
public static class Repository
{
    public static string PathOf(params string[] parts)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "StreamEcg.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("This program must run from inside a checkout.");
        }

        return Path.Combine([folder.FullName, .. parts]);
    }
}
