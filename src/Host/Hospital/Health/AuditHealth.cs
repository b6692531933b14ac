using Microsoft.Extensions.Diagnostics.HealthChecks;
using StreamEcg.Host.Audit;

namespace StreamEcg.Host.Hospital.Health;

/// <summary>Beds stay in view without the audit log, so its trouble only degrades the server.</summary>
internal sealed class AuditHealth(AuditLog audit) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(
            audit.IsFailing ? HealthCheckResult.Degraded("The audit log cannot be written.") : HealthCheckResult.Healthy());
}
