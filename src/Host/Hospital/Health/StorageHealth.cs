using Microsoft.Extensions.Diagnostics.HealthChecks;
using StreamEcg.Actors.Patients;
using StreamEcg.Actors.Services;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Storage.Databases;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Host.Hospital.Health;

/// <summary>The beds here know whether writes succeed. A read covers a server whose beds have nothing to write.</summary>
internal sealed class StorageHealth(BedBoard board, IStayArchive archive, TimeProvider time) : IHealthCheck
{
    private readonly Lock _lock = new();
    private Task _read = Task.CompletedTask;

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var own = board.OwnReports.Select(report => report.Status);
        List<string> unstored = [.. own.Where(bed => BedHealth.Shows(bed, AlarmKind.Storage)).Select(bed => bed.Id)];
        if (unstored.Count > 0)
        {
            return HealthCheckResult.Unhealthy($"Nothing is being stored: {BedHealth.Named(unstored)}.");
        }

        try
        {
            await Read().WaitAsync(StayWriter.MaxUnconfirmed, time, cancellationToken);
            return HealthCheckResult.Healthy();
        }
        catch (Exception fault) when (fault is TimeoutException || Database.IsFault(fault))
        {
            return HealthCheckResult.Unhealthy("The database cannot be read.");
        }
    }

    // A read that hangs holds a thread, so all polls share it.
    private Task Read()
    {
        lock (_lock)
        {
            return _read = _read.IsCompleted ? Task.Run(() => archive.FindStay("")) : _read;
        }
    }
}
