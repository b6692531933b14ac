using Akka.Configuration;
using StreamEcg.Signal;

namespace StreamEcg.Host.Settings;

/// <summary>HOCON merges sections of one name and lets the last value win, which would leave a patient out unsaid.</summary>
internal static class RepeatedBeds
{
    /// <exception cref="InputException">A bed is given twice, or something else in the text has replaced it.</exception>
    public static void Refuse(string text, string path, Config parsed)
    {
        var kept = parsed.Root?.GetChildObject("streamecg")?.GetChildObject("beds")?.GetObject();
        Dictionary<(string Bed, string Part), Assignment> first = [];
        List<Assignment> wholeWards = [];
        Assignment? previous = null;
        foreach (var given in HoconSyntax.Assignments(text))
        {
            // The pieces of one value, such as a substitution and a section that adds to it, give it once.
            var isNextPiece = previous is { IsSection: false } && previous.Key == given.Key;
            previous = given;
            if (given is { Key: ["streamecg"] or ["streamecg", "beds"], IsSection: false })
            {
                wholeWards.Add(given);
            }
            else if (!isNextPiece && given.Key is ["streamecg", "beds", var bed, .. ([] or ["source" or "node"]) and var rest])
            {
                Note(bed, rest.FirstOrDefault("section"), given);
            }
        }

        if (wholeWards.Count > 1 || (wholeWards.Count > 0 && first.Count > 0))
        {
            var example = first.Count > 0 ? $", such as bed {first.Keys.First().Bed}" : "";
            throw Wrong(wholeWards[^1], $"this value may replace beds that are given elsewhere{example}. Write each bed out.");
        }

        if (first.FirstOrDefault(entry => kept?.GetKey(entry.Key.Bed) is null) is { Value: { } lost, Key.Bed: var id })
        {
            throw Wrong(lost, $"bed {id} would be left out. Begin each bed on a line of its own.");
        }

        void Note(string bed, string part, Assignment given)
        {
            // A bed that is copied from another has that one's source, which a line before it must not lose to.
            var earlier = first.GetValueOrDefault((bed, part))
                ?? (part == "section" && !given.IsSection ? first.GetValueOrDefault((bed, "source")) : null);
            first[(bed, part)] = earlier is null ? given : throw Wrong(
                given,
                $"bed {bed} is given twice: line {HoconSyntax.LineAt(text, earlier.Index)} has its {part} already. " +
                "Give each bed its own id, and one section.");
        }

        InputException Wrong(Assignment given, string reason) => HoconSyntax.WrongAt(text, given.Index, path, reason);
    }
}
