using System.Text.RegularExpressions;
using StreamEcg.Actors.Wards;
using StreamEcg.Host.Access;
using StreamEcg.Host.Audit;

namespace StreamEcg.Host.Station;

/// <summary>Logs every answer of the API to a known caller, so that a route added later is covered without a word.</summary>
internal sealed partial class RequestAudit(RequestDelegate next, AuditLog audit)
{
    public Task InvokeAsync(HttpContext context)
    {
        var pattern = (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText?.TrimEnd('/');
        if (context.User.Identity?.Name is { } user && pattern?.Split('/') is ["", "api", var area and not "session", ..])
        {
            // Taken now: a failure clears the route's values, and a discharge changes the bed's stay.
            var values = new RouteValueDictionary(context.Request.RouteValues);
            var stay = values["id"] is string id ? StayOf(area, id, context) : null;
            var entry = audit.Entry(ActionOf(context.Request, pattern), user, context);
            context.Response.OnStarting(() =>
            {
                // Only an id that was found is logged. Any other may be whatever the caller typed, such as a name.
                var isGranted = context.Response.StatusCode < StatusCodes.Status400BadRequest;
                var route = isGranted ? Parameter().Replace(pattern, name => $"{values[name.Groups[1].Value]}") : pattern;
                var answered = entry with
                {
                    What = $"{context.Request.Method} {route}",
                    Stay = isGranted ? stay : null,
                    Status = context.Response.StatusCode,
                };
                Action<AuditEntry> record = isGranted && entry.Action != AuditAction.Read ? audit.Record : audit.RecordFolded;
                record(answered);
                return Task.CompletedTask;
            });
        }

        return next(context);
    }

    private static AuditAction ActionOf(HttpRequest request, string pattern) =>
        !BrowserGuard.IsRead(request) && !HttpMethods.IsConnect(request.Method) ? AuditAction.Change
        : Path.HasExtension(pattern) ? AuditAction.Export
        : AuditAction.Read;

    private static string? StayOf(string area, string id, HttpContext context) => area switch
    {
        "stays" => id,
        "beds" => context.RequestServices.GetRequiredService<IWard>().FindBed(id)?.StayId,

        // A procedure's id is its stay's, with a number.
        "procedures" => id[..Math.Max(0, id.LastIndexOf('-'))],
        _ => null,
    };

    [GeneratedRegex(@"\{(\w+)[^}]*\}")]
    private static partial Regex Parameter();
}
