using StreamEcg.Actors.Services;
using StreamEcg.Host.Hospital.Fhir;
using StreamEcg.Host.Hospital.Health;
using StreamEcg.Host.Hospital.Hl7;
using StreamEcg.Host.Hospital.Metrics;

namespace StreamEcg.Host.Station;

/// <summary>What a hospital's other systems use: metrics, the health check, FHIR and the HL7 feed.</summary>
internal static class HospitalHosting
{
    /// <param name="builder">The server.</param>
    /// <param name="ward">Its ward.</param>
    /// <param name="hl7">Null if there is no feed.</param>
    public static void AddHospital(this WebApplicationBuilder builder, WardServices ward, Hl7Settings? hl7)
    {
        var services = builder.Services;
        services.AddSingleton<PrometheusExport>().AddHostedService(provider => provider.GetRequiredService<PrometheusExport>());

        // Each fault is logged where it happens; the checks would repeat it at every poll.
        builder.Logging.AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.Critical);
        var beds = new BedHealth(ward.Board, ward.Settings);
        var checks = services.AddHealthChecks()
            .AddCheck("storage", new StorageHealth(ward.Board, ward.Store.Archive, ward.Time))
            .AddCheck("beds", beds.CheckRunning)
            .AddCheck("devices", beds.CheckDevices)
            .AddCheck<AuditHealth>("audit");

        if (hl7 is not null)
        {
            services.AddSingleton(provider => new Hl7Tally(hl7, ward.Time, provider.GetRequiredService<ILogger<Hl7Tally>>()));
            services.AddHostedService(provider =>
                new Hl7Feed(hl7, ward.Board, provider.GetRequiredService<Hl7Tally>(), ward.Time));
            checks.AddCheck<Hl7Health>("hl7");
        }
    }

    public static void MapHospital(this IEndpointRouteBuilder routes)
    {
        routes.MapMetrics();
        routes.MapHealth();
        routes.MapFhir();
    }
}
