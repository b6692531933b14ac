using System.CommandLine;

namespace StreamEcg.Host.Commands;

/// <summary>Options and checks that several commands share.</summary>
internal static class CommonOptions
{
    public static Option<string> OutFolder() => new("--out")
    {
        Description = "Folder for the results; made if missing.",
        HelpName = "DIR",
        DefaultValueFactory = _ => ".",
    };

    public static void AddAll(this Command command, IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Without this, the parser takes a mistyped option for one more value of the argument.</summary>
    public static Argument<T> RefusingUnknownOptions<T>(this Argument<T> argument)
    {
        argument.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
            {
                result.AddError($"There is no option '{token.Value}'.");
            }
        });
        return argument;
    }
}
