using System.CommandLine;
using Spectre.Console;
using StreamEcg.Host.Access;
using StreamEcg.Signal;

namespace StreamEcg.Host.Commands.User;

/// <summary>Manages the station's accounts. Changes reach a running server at once.</summary>
internal static class UserCommand
{
    private static readonly string[] RoleNames = [.. Enum.GetValues<Role>().Select(role => role.Name())];

    public static Command Create()
    {
        var settings = new SettingsOptions();
        var name = new Argument<string>("NAME") { Description = "The user's name." }.RefusingUnknownOptions();
        var firstRole = new Option<string>("--role")
        {
            Description = "A viewer reads; a clinician also acts on alarms, limits and stays; an admin also erases stays.",
            DefaultValueFactory = _ => Role.Clinician.Name(),
        }.AcceptOnlyFromAmong(RoleNames);
        var newRole = new Argument<string>("ROLE").AcceptOnlyFromAmong(RoleNames);

        var user = new Command("user", "Manage the accounts that log in to the station.")
        {
            Step(new("add", "Add a user. The password is asked for, or read from standard input.") { name, firstRole },
                (accounts, parsed) =>
                    Add(accounts, parsed.GetRequiredValue(name), RoleNamed(parsed.GetRequiredValue(firstRole)))),
            Step(new("list", "List the users, their roles and how many tokens each has."), (accounts, _) => List(accounts)),
            Step(new("password", "Set a new password, which ends the user's logins.") { name },
                (accounts, parsed) => SetPassword(accounts, parsed.GetRequiredValue(name))),
            Step(new("role", "Change a user's role.") { name, newRole }, (accounts, parsed) => accounts.Change(
                parsed.GetRequiredValue(name), account => account with { Role = RoleNamed(parsed.GetRequiredValue(newRole)) })),
            Step(new("token", "Print a new token, with which a script acts as the user. It is shown only once.") { name },
                (accounts, parsed) => IssueToken(accounts, parsed.GetRequiredValue(name))),
            Step(new("revoke", "End all of a user's logins and tokens.") { name },
                (accounts, parsed) => accounts.Change(parsed.GetRequiredValue(name), account => account.Revoked())),
            Step(new("remove", "Remove a user. Their name stays on the changes that they made.") { name },
                (accounts, parsed) => accounts.Remove(parsed.GetRequiredValue(name))),
        };
        settings.AddTo(user);
        return user;

        Command Step(Command command, Action<AccountStore, ParseResult> act)
        {
            command.SetAction(parsed => act(new AccountStore(settings.Load(parsed).Storage.DataFolder), parsed));
            return command;
        }
    }

    private static Role RoleNamed(string name) => EnumNames.Find<Role>(name)!.Value;

    private static void Add(AccountStore accounts, string name, Role role)
    {
        Account.CheckName(name);
        accounts.Add(Account.Create(name, role, ReadPassword()));
        Messages.Note($"Added {name} as {role.Name()} to {accounts.FilePath}.");
    }

    private static void List(AccountStore accounts)
    {
        Console.WriteLine("name,role,tokens");
        foreach (var account in accounts.All())
        {
            Console.WriteLine($"{account.Name},{account.Role.Name()},{account.TokenHashes.Count}");
        }
    }

    private static void SetPassword(AccountStore accounts, string name)
    {
        accounts.Require(name);
        var password = ReadPassword();
        accounts.Change(name, account => account.WithPassword(password));
    }

    private static void IssueToken(AccountStore accounts, string name)
    {
        var token = Account.NewToken();
        accounts.Change(name, account => account.WithToken(token));
        Console.WriteLine(token);
    }

    // Never an argument: those show in process lists and shell histories.
    private static string ReadPassword()
    {
        if (Console.IsInputRedirected)
        {
            // Windows PowerShell puts a byte order mark before what it pipes.
            return Console.ReadLine()?.TrimStart('\uFEFF')
                ?? throw new InputException("Standard input is empty. Pipe the password in, or run this in a terminal.");
        }

        var terminal = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        var password = terminal.Prompt(new TextPrompt<string>("Password:").Secret(mask: null));
        return password == terminal.Prompt(new TextPrompt<string>("Once more:").Secret(mask: null))
            ? password
            : throw new InputException("The two passwords differ. Nothing was changed.");
    }
}
