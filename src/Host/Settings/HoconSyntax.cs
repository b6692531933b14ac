using System.Text.RegularExpressions;
using Akka.Configuration;
using StreamEcg.Signal;

namespace StreamEcg.Host.Settings;

/// <summary>A section, or one piece of another value, with its whole key and its place in the text.</summary>
internal sealed record Assignment(string[] Key, bool IsSection, int Index);

/// <summary>
/// Finds the slips that Akka's parser passes over in silence, or reports without a line: after a brace too many, for one, it
/// drops the rest of the file, and with it beds.
/// </summary>
internal static partial class HoconSyntax
{
    private const int MaxDepth = 32;

    /// <summary>
    /// Returns sound text in a form that Akka reads: it fails on a comma after a brace, so those become line ends.
    /// </summary>
    /// <exception cref="InputException">The text is not sound.</exception>
    public static string Prepare(string text, string path)
    {
        var prepared = text.ToCharArray();
        Stack<Match> open = [];
        var (hasKey, isInValue) = (false, false);
        foreach (Match token in Tokens().Matches(text + "\n"))
        {
            var isInList = open.TryPeek(out var inner) && inner.Value == "[";
            switch (token.Value)
            {
                case ['#', ..] or ['/', '/', ..]:
                    break;
                case var word when word.Contains('\uFFFD', StringComparison.Ordinal):
                    throw Wrong(token, "a character cannot be read. Save the file as UTF-8.");
                case "\"":
                    throw Wrong(token, "a quotation mark is not closed.");
                case "{" or "[":
                    open.Push(open.Count < MaxDepth ? token : throw Wrong(token, "sections are nested too deeply."));
                    (hasKey, isInValue) = (false, false);
                    break;
                case "}" or "]" or "\n" or "," when hasKey && !isInValue && !isInList && !IsBeforeBrace(token):
                    throw Wrong(token, "a key has no value. Write key = value; write numbers with a decimal point.");
                case "}" or "]":
                    if (!open.TryPop(out var opening) || (opening.Value == "{") != (token.Value == "}"))
                    {
                        throw Wrong(token, $"this {token.Value} closes nothing.");
                    }

                    (hasKey, isInValue) = (false, true);
                    break;
                case "," when !isInList:
                    prepared[token.Index] = '\n';
                    (hasKey, isInValue) = (false, false);
                    break;
                case "\n" or ",":
                    (hasKey, isInValue) = (false, false);
                    break;
                case "=" or ":":
                    isInValue = isInValue || isInList
                        ? throw Wrong(token, "put the value in straight double quotes, and each setting on a line of its own.")
                        : true;
                    break;
                case "include" when !isInValue && !isInList:
                    throw Wrong(token, "other files cannot be included. Put all settings in one file.");
                default:
                    hasKey = true;
                    break;
            }
        }

        return open.TryPop(out var unclosed)
            ? throw Wrong(unclosed, $"this {unclosed.Value} is never closed.")
            : new string(prepared);

        bool IsBeforeBrace(Match token) => token.Value == "\n" && text.AsSpan(token.Index).TrimStart() is ['{', ..];

        InputException Wrong(Match token, string reason) => WrongAt(text, token.Index, path, reason);
    }

    /// <summary>Every value that sound text gives, in its order, with those that a later one replaces.</summary>
    public static IEnumerable<Assignment> Assignments(string text)
    {
        Stack<string[]> sections = new([[]]);
        var (key, assigned, isInValue, listDepth) = (new List<string>(), Array.Empty<string>(), false, 0);
        foreach (Match token in Tokens().Matches(text))
        {
            var isInList = listDepth > 0;
            listDepth += token.Value switch { "[" => 1, "]" => -1, _ => 0 };
            switch (token.Value)
            {
                case var _ when isInList:
                case ['#', ..] or ['/', '/', ..]:
                    break;
                case "\n" or ",":
                    isInValue = false;
                    break;
                case "=" or ":":
                    (assigned, isInValue) = ([.. sections.Peek(), .. key], true);
                    key.Clear();
                    break;
                case "{":
                    // Without a key of its own, a section is joined to the value before it.
                    sections.Push(key.Count > 0 ? [.. sections.Peek(), .. key] : assigned);
                    yield return new Assignment(sections.Peek(), IsSection: true, token.Index);
                    isInValue = false;
                    key.Clear();
                    break;
                case "}":
                    (assigned, isInValue) = (sections.Pop(), false);
                    break;
                case ['$', '{', ..]:
                case var _ when isInValue:
                    yield return new Assignment(assigned, IsSection: false, token.Index);
                    break;
                case ['"', ..]:
                    key.Add(ConfigurationFactory.ParseString($"text = {token.Value}").GetString("text"));
                    break;
                default:
                    key.AddRange(token.Value.Split('.', StringSplitOptions.RemoveEmptyEntries));
                    break;
            }
        }
    }

    public static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    public static InputException WrongAt(string text, int index, string path, string reason) =>
        new($"In the settings file {path}, line {LineAt(text, index)}: {reason}");

    [GeneratedRegex(
        """"
        """[\s\S]*?""" | "(\\.|[^"\\\n])*"  # text in quotes
        | (\#|//).*                          # a comment
        | \$\{[^}\n]*}                       # a substitution
        | [][{}=:,"\n]                       # a mark
        | ((?!//)[^][{}=:,"\#\s])+           # a bare word
        """",
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Tokens();
}
