using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;
using StreamEcg.Actors.Wards;
using StreamEcg.Host.Access;
using StreamEcg.Host.Audit;

namespace StreamEcg.Host.Api.Live;

internal static class LiveRoutes
{
    public static void MapLive(this IEndpointRouteBuilder routes)
    {
        const string Path = "/api/live";
        routes.MapGet(Path, StreamAsync).WithTags("Beds")
            .WithSummary("A WebSocket of every bed's status and the chosen beds' signal")
            .WithDescription("""Send {"watch":{"BED":LEADS}} to choose beds, and how many leads of each.""")
            .Produces<LiveMessage>(StatusCodes.Status101SwitchingProtocols);

        // Over HTTP/2, which browsers use with TLS, a WebSocket opens with CONNECT.
        routes.MapMethods(Path, [HttpMethods.Connect], StreamAsync).RequireRole(Role.Viewer).ExcludeFromDescription();
    }

    private static async Task StreamAsync(
        HttpContext context, IWard ward, AccountStore accounts, EndedLogins ended, AuditLog audit, IOptions<JsonOptions> json,
        TimeProvider time, IHostApplicationLifetime lifetime)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw new BadHttpRequestException("This route is a WebSocket. GET /api/beds gives the same status once.");
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var (caller, user) = (context.User, context.User.UserName());
        using var feed = new LiveFeed(ward, frame => audit.RecordFolded(
            audit.Entry(AuditAction.Watch, user, context) with { What = $"bed {frame.BedId}", Stay = frame.StayId }));
        await new LiveSocket(socket, feed, json.Value.SerializerOptions, time).RunAsync(
            roleNow: () => user == Callers.LocalName ? Role.Admin
                : ended.Includes(caller) ? null
                : accounts.FindByLogin(caller)?.Role,
            lifetime.ApplicationStopping);
    }
}
