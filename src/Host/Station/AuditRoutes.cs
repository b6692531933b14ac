using System.ComponentModel;
using StreamEcg.Host.Access;
using StreamEcg.Host.Api;
using StreamEcg.Host.Audit;
using StreamEcg.Signal;

namespace StreamEcg.Host.Station;

/// <param name="Entries">The newest first.</param>
/// <param name="Next">What to give as <c>before</c> for the next page; null on the last.</param>
internal sealed record AuditPage(IEnumerable<AuditEntry> Entries, long? Next);

internal static class AuditRoutes
{
    private const int DefaultLimit = 100;
    private const int MaxLimit = 1000;

    public static void MapAudit(this IEndpointRouteBuilder routes) =>
        routes.MapGet("/api/audit", ReadPage).RequireRole(Role.Admin).TakesTurns(ReadLane.History).WithTags("Operations")
            .WithSummary("Who logged in, and who read or exported patients' data");

    private static AuditPage ReadPage(
        AuditLog audit,
        [Description("The `next` of the page before.")] long? before,
        [Description("Only this user's entries.")] string? user,
        [Description("Only the entries about this stay.")] string? stay,
        int limit = DefaultLimit)
    {
        var found = limit is >= 1 and <= MaxLimit
            ? audit.Read(before ?? long.MaxValue).Where(line => line.Entry.Concerns(user, stay)).Take(limit + 1).ToList()
            : throw new InputException($"'limit' must be from 1 to {MaxLimit}.");
        return new AuditPage(found.Take(limit).Select(line => line.Entry), found.Count > limit ? found[^2].Position : null);
    }
}
