using StreamEcg.Signal.Learning;

namespace StreamEcg.Training;

/// <summary>Where training writes its weights.</summary>
internal static class Workspace
{
    /// <summary>A path under src/Signal in the working copy that this tool was built from.</summary>
    public static string InSignalProject(string relativePath) => Repository.PathOf("src", "Signal", relativePath);

    /// <summary>Rewrites a weight file under src/Signal. The next build embeds it.</summary>
    public static void Save(Network network, string relativePath)
    {
        var path = InSignalProject(relativePath);
        using var file = File.Create(path);
        NetworkFile.Write(network, file);
        Console.Error.WriteLine($"wrote {network.Weights.Length} weights to {path}");
    }
}
