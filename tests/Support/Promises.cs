namespace StreamEcg.Support;

internal static class Promises
{
    /// <summary>Holds what the product offers against a file of what it has promised, a line for each.</summary>
    public static void AssertKept(string file, IEnumerable<string> offered)
    {
        var (promised, actual) = (File.ReadAllLines(file), offered.ToList());
        var (broken, added) = (promised.Except(actual).ToList(), actual.Except(promised).ToList());

        Assert.True(broken.Count == 0, $"A release promised these:\n{string.Join('\n', broken)}");
        Assert.True(added.Count == 0, $"Take these back, or promise them for ever in {file}:\n{string.Join('\n', added)}");
    }
}
