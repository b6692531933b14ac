namespace StreamEcg.Domain.Refusals;

/// <summary>
/// The end of a warning or refusal that only an admin may read. A failure's own message always goes there, since no one can
/// tell which paths, hosts or contents of a file it names.
/// </summary>
internal static class AdminDetail
{
    private const string Mark = " Cause: ";

    public static string Add(string forEveryone, string detail) => $"{forEveryone}{Mark}{detail}";

    public static string Remove(string text) => text.Split(Mark, 2)[0];
}
