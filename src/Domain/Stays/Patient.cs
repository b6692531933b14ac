using StreamEcg.Domain.Refusals;

namespace StreamEcg.Domain.Stays;

/// <summary>Who a stay is about.</summary>
/// <param name="Name">Free text.</param>
/// <param name="RecordNumber">The hospital's number for the patient.</param>
internal sealed record Patient(string Name, string? RecordNumber = null)
{
    /// <summary>Far above any real name or number.</summary>
    private const int MaxTextLength = 200;

    /// <summary>Without spaces around the texts, and with null for an empty number.</summary>
    /// <exception cref="RefusedException">The name is empty, or a text is too long or not one line.</exception>
    public Patient Tidied() => new(
        Tidy(Name, "name") ?? throw new RefusedException(RefusalKind.Invalid, "Give the patient's name."),
        Tidy(RecordNumber, "record number"));

    /// <summary>Whatever the case and the spaces around. Two patients without a number do not share one.</summary>
    public bool HasRecordNumber(string? number) =>
        number is not null && string.Equals(RecordNumber?.Trim(), number.Trim(), StringComparison.OrdinalIgnoreCase);

    // Akka logs messages that it cannot deliver, and a record would print the name there.
    public override string ToString() => nameof(Patient);

    private static string? Tidy(string? text, string what) => text?.Trim() switch
    {
        null or "" => null,
        { Length: > MaxTextLength } => throw new RefusedException(
            RefusalKind.Invalid, $"The patient's {what} is longer than {MaxTextLength} characters. Shorten it."),
        var tidy when tidy.Any(char.IsControl) => throw new RefusedException(
            RefusalKind.Invalid, $"The patient's {what} has a line break or another control character. Remove it."),
        var tidy => tidy,
    };
}
