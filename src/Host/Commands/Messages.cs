namespace StreamEcg.Host.Commands;

/// <summary>What a command says besides its results. It goes to standard error.</summary>
internal static class Messages
{
    public static void Error(string text) => Note($"error: {text}");

    public static void Warning(string text) => Note($"warning: {text}");

    public static void Note(string text) =>
        Console.Error.WriteLine(ProgressLine.Erase + string.Join('\n', text.Split('\n').Select(TerminalText.Printable)));
}
