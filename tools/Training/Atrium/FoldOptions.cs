using System.CommandLine;
using StreamEcg.Signal;
using StreamEcg.Signal.Learning;

namespace StreamEcg.Training.Atrium;

/// <summary>Which third of the patients a fit leaves out, if any, and the folder that its weights then lie in.</summary>
internal sealed record AtrialFold(int? Index, string Folder)
{
    public const int Count = 3;

    public static List<AtrialFold> All(string folder) =>
        [.. Enumerable.Range(0, Count).Select(index => new AtrialFold(index, folder))];

    public bool IsFitted(AtrialRecord record) => record.FoldAmong(Count) != Index;

    public void Save(Network network, string relativePath)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(relativePath))!);
        using var file = File.Create(PathOf(relativePath));
        NetworkFile.Write(network, file);
        Console.Error.WriteLine($"wrote {network.Weights.Length} weights to {file.Name}");
    }

    public Network Load(string relativePath)
    {
        using var file = File.Exists(PathOf(relativePath))
            ? File.OpenRead(PathOf(relativePath))
            : throw new InputException($"There is no {PathOf(relativePath)}. Fit it first, with the same --fold and --folder.");
        return NetworkFile.Read(file);
    }

    private string PathOf(string relativePath) => Index is null
        ? Workspace.InSignalProject(relativePath)
        : Path.Combine(Folder, $"{Index}-{Path.GetFileName(relativePath)}");
}

/// <summary>The options that choose an <see cref="AtrialFold"/>.</summary>
internal sealed class FoldOptions
{
    private readonly Option<int?> _fold = new Option<int?>("--fold")
    {
        Description = "Leave out this third of the patients, and keep the shipped weights.",
    }.AcceptOnlyFromAmong("0", "1", "2");

    public Option<string> Folder { get; } = new("--folder")
    {
        Description = "Where the folds' weights lie.",
        DefaultValueFactory = _ => Path.Combine(Path.GetTempPath(), "streamecg-folds"),
    };

    public void AddTo(Command command)
    {
        command.Options.Add(_fold);
        command.Options.Add(Folder);
    }

    public AtrialFold Read(ParseResult parsed) => new(parsed.GetValue(_fold), parsed.GetRequiredValue(Folder));
}
