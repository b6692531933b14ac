using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace StreamEcg.Host.Hospital.Health;

/// <summary>The worst status of all checks, and each by its name.</summary>
internal sealed record HealthResponse(HealthStatus Status, IReadOnlyDictionary<string, CheckResponse> Checks);

internal sealed record CheckResponse(HealthStatus Status, string? Detail);

internal static class HealthRoute
{
    public static void MapHealth(this IEndpointRouteBuilder routes) =>
        routes.MapGet("/healthz", CheckAsync)
            .Produces<HealthResponse>()
            .Produces<HealthResponse>(StatusCodes.Status503ServiceUnavailable)
            .WithTags("Operations")
            .WithSummary("Whether every bed is monitored and stored: 200 if healthy or degraded, else 503");

    private static async Task<JsonHttpResult<HealthResponse>> CheckAsync(
        [FromServices] HealthCheckService health, CancellationToken left)
    {
        var report = await health.CheckHealthAsync(left);

        // The message of a check that has thrown may name a path or a host.
        var checks = report.Entries.ToDictionary(entry => entry.Key, entry => new CheckResponse(
            entry.Value.Status, entry.Value.Exception is null ? entry.Value.Description : "The check failed."));
        var code = report.Status == HealthStatus.Unhealthy ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
        return TypedResults.Json(new HealthResponse(report.Status, checks), statusCode: code);
    }
}
