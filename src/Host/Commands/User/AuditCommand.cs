using System.CommandLine;
using System.Text;
using StreamEcg.Host.Audit;
using StreamEcg.Host.Results;
using StreamEcg.Signal;

namespace StreamEcg.Host.Commands.User;

internal static class AuditCommand
{
    public static Command Create()
    {
        var settingsOptions = new SettingsOptions();
        var user = new Option<string>("--user") { Description = "Only this user's entries.", HelpName = "NAME" };
        var stay = new Option<string>("--stay") { Description = "Only the entries about this stay.", HelpName = "ID" };
        var limit = NumberOptions.Between("--limit", "Only so many entries.", 1, int.MaxValue);
        var command = new Command("audit", "Print who logged in and who read patients' data, as CSV, the newest first.")
        {
            user, stay, limit,
        };
        settingsOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var settings = settingsOptions.Load(parsed);
            var files = new AuditFiles(settings.Storage.DataFolder, settings.AuditMegabytes);
            if (!Directory.Exists(files.Folder))
            {
                throw new InputException(
                    $"There is no audit log in {settings.Storage.DataFolder}. Name the server's data folder with --data.");
            }

            Print(files.Read().Select(line => line.Entry)
                .Where(entry => entry.Concerns(parsed.GetValue(user), parsed.GetValue(stay)))
                .Take((int)(parsed.GetValue(limit) ?? int.MaxValue)));
        });
        return command;
    }

    private static void Print(IEnumerable<AuditEntry> entries)
    {
        Console.WriteLine("at,action,user,address,what,stay,status,count");
        foreach (var entry in entries)
        {
            var text = new StringBuilder();
            new CsvRow(text).Word($"{entry.At.UtcDateTime:s}Z").Word(entry.Action.Name()).Text(entry.User ?? "")
                .Text(entry.Address ?? "").Text(entry.What ?? "").Text(entry.Stay ?? "").Whole(entry.Status).Whole(entry.Count);
            Console.WriteLine(TerminalText.Printable(text.ToString()));
        }
    }
}
