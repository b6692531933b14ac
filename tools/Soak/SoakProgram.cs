using System.CommandLine;

namespace StreamEcg.Soak;

internal static class SoakProgram
{
    private static Task<int> Main(string[] args)
    {
        var kills = new Option<int>("--kills") { Description = "How often to kill the server.", DefaultValueFactory = _ => 50 };
        var seed = new Option<int>("--seed") { Description = "Chooses the moments.", DefaultValueFactory = _ => 1 };
        var postgreSql = new Option<string>("--postgresql") { Description = "An empty database to use instead of SQLite." };
        var root = new RootCommand(
            "Drops a real server's links, locks its database and kills it, and checks that it hid and lost nothing.")
        {
            kills,
            seed,
            postgreSql,
        };
        root.SetAction(async (parsed, cancellation) =>
        {
            using var folder = new ScratchFolder();
            using var soak = new KillSoak(folder, parsed.GetValue(postgreSql), parsed.GetValue(seed), Console.WriteLine);
            var faults = await soak.RunAsync(parsed.GetValue(kills), cancellation);
            Console.WriteLine(faults.Count == 0 ? "Nothing was hidden, lost or doubled." : string.Join('\n', faults));
            return faults.Count == 0 ? 0 : 1;
        });
        return root.Parse(args).InvokeAsync();
    }
}
