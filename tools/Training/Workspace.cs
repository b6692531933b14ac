using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Signal;
using StreamEcg.Signal.Learning;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Training;

/// <summary>Where training reads its records and writes its weights.</summary>
internal static class Workspace
{
    private const string DataVariable = "STREAMECG_DATA";

    /// <summary>The folder of one database, such as mitdb.</summary>
    public static string Database(string name)
    {
        var root = Environment.GetEnvironmentVariable(DataVariable);
        return !string.IsNullOrEmpty(root) && Directory.Exists(Path.Combine(root, name))
            ? Path.Combine(root, name)
            : throw new InputException($"The database {name} was not found. Set {DataVariable} to the folder that holds it.");
    }

    /// <summary>In the same order on every machine.</summary>
    public static IEnumerable<string> RecordNames(string database) =>
        Directory.GetFiles(Database(database), "*.hea")
            .Select(header => Path.GetFileNameWithoutExtension(header))
            .Order(StringComparer.Ordinal);

    /// <summary>Every lead of a whole record, with NaN where it has no sample.</summary>
    public static (SignalFormat Format, float[][] Leads) ReadLeads(string database, string record)
    {
        using var recording = RecordingFiles.Open(Path.Combine(Database(database), record), RecordingOptions.AllLeads);
        var leads = recording.Format.Leads.Select(_ => new List<float>()).ToArray();
        foreach (var element in recording.Elements())
        {
            foreach (var (index, lead) in leads.Index())
            {
                lead.AddRange((element as SignalChunk)?.Leads[index] ?? Enumerable.Repeat(float.NaN, (int)element.SampleCount));
            }
        }

        return (recording.Format, Array.ConvertAll(leads, lead => lead.ToArray()));
    }

    /// <summary>The marks in a record's annotation file with an ending such as atr; none if it has no such file.</summary>
    public static List<ReferenceMark> ReadMarks(string database, string record, string ending)
    {
        var path = Path.Combine(Database(database), $"{record}.{ending}");
        return File.Exists(path) ? WfdbAnnotations.Read(path).ConvertAll(mark => new ReferenceMark(mark.Sample, mark.Code)) : [];
    }

    /// <summary>A path under src/Signal in the working copy that this tool was built from.</summary>
    public static string InSignalProject(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "StreamEcg.sln")))
        {
            folder = folder.Parent
                ?? throw new InputException("Weights are written into the source. Run the tool from a working copy.");
        }

        return Path.Combine(folder.FullName, "src", "Signal", relativePath);
    }

    /// <summary>Rewrites a weight file under src/Signal. The next build embeds it.</summary>
    public static void Save(Network network, string relativePath)
    {
        var path = InSignalProject(relativePath);
        using var file = File.Create(path);
        NetworkFile.Write(network, file);
        Console.Error.WriteLine($"wrote {network.Weights.Length} weights to {path}");
    }
}
