using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using StreamEcg.Actors.Services;
using StreamEcg.Actors.Wards;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;
using StreamEcg.Host.Access;

namespace StreamEcg.Host.Api.Beds;

/// <param name="Name">The patient's name.</param>
/// <param name="RecordNumber">The hospital's number for the patient.</param>
/// <param name="KeepHistory">Whether what the bed has recorded without a name belongs to this patient.</param>
internal sealed record AdmitRequest(string Name, string? RecordNumber = null, bool KeepHistory = false);

/// <param name="Name">The right name, if it is to change.</param>
/// <param name="RecordNumber">The right number, if it is to change. An empty one removes it.</param>
/// <param name="Stay">If given, the correction is refused unless this stay is still in the bed.</param>
internal sealed record CorrectionRequest(string? Name = null, string? RecordNumber = null, string? Stay = null);

internal sealed record TransferRequest(string ToBed);

internal sealed record BedSource(string Source);

/// <summary>The live beds, and what can be done at one.</summary>
internal static class BedRoutes
{
    public static void MapBeds(this IEndpointRouteBuilder routes)
    {
        var beds = routes.MapGroup("/api/beds").WithTags("Beds");
        beds.MapGet("", (IWard ward, ClaimsPrincipal caller) => ward.Beds.Select(bed => Describe(bed, caller)))
            .WithSummary("Every bed, with its figures and alarms");
        beds.MapGet("{id}", (string id, IWard ward, ClaimsPrincipal caller) => Describe(ward.RequireBed(id), caller))
            .WithSummary("One bed");
        beds.MapPost("{id}/admit", (string id, AdmitRequest body, IWard ward, ClaimsPrincipal caller) =>
                Answer(
                    ward.AdmitAsync(id, new Patient(body.Name, body.RecordNumber), body.KeepHistory, caller.UserName()), caller))
            .WithSummary("Admit a patient");
        beds.MapPatch("{id}/patient", (string id, CorrectionRequest body, IWard ward, ClaimsPrincipal caller) =>
                Answer(ward.CorrectPatientAsync(id, new PatientCorrection(body.Name, body.RecordNumber, body.Stay)), caller))
            .WithSummary("Correct the patient's name or record number");
        beds.MapPost("{id}/transfer", (string id, TransferRequest request, IWard ward, ClaimsPrincipal caller) =>
                Answer(ward.TransferAsync(id, request.ToBed, caller.UserName()), caller))
            .WithSummary("Move the stay to another bed, and return that bed");
        beds.MapPost("{id}/discharge", (string id, IWard ward, ClaimsPrincipal caller) =>
                Answer(ward.DischargeAsync(id, caller.UserName()), caller))
            .WithSummary("Close the stay");
        beds.MapPost("{id}/relearn", (string id, IWard ward, ClaimsPrincipal caller) =>
                Answer(ward.RelearnAsync(id, caller.UserName()), caller))
            .WithSummary("Forget the learned beat shapes and baselines");
        beds.MapGet("{id}/source", (string id, IWard ward) => new BedSource(ward.RequireBed(id).Source))
            .RequireRole(Role.Admin).WithSummary("Where the bed's signal comes from");
        beds.MapPut("{id}/source", (string id, BedSource request, IWard ward, ClaimsPrincipal caller) =>
                Answer(ward.SetSourceAsync(id, request.Source, caller.UserName()), caller))
            .RequireRole(Role.Admin).WithSummary("Replace the bed's source");
    }

    public static void MapAlarms(this IEndpointRouteBuilder routes)
    {
        var alarms = routes.MapGroup("/api").WithTags("Alarms");
        alarms.MapPost("alarms/{id}/acknowledge", (string id, IWard ward, ClaimsPrincipal caller) =>
                Answer(ward.AcknowledgeAsync(id, caller.UserName()), caller))
            .WithSummary("Acknowledge an alarm, and return its bed");
        alarms.MapPost("beds/{id}/acknowledge", (string id, IWard ward, ClaimsPrincipal caller) =>
                Answer(ward.AcknowledgeAllAsync(id, caller.UserName()), caller))
            .WithSummary("Acknowledge every alarm of a bed");
        alarms.MapGet("beds/{id}/limits", (string id, IWard ward) => LimitsResponse.Of(ward.RequireBed(id)))
            .WithSummary("The bed's alarm limits, with their ranges");
        alarms.MapPatch("beds/{id}/limits", ChangeLimits)
            .WithSummary("Change some limits, or switch alarms on and off");
    }

    /// <exception cref="RefusedException">There is no such bed.</exception>
    public static BedStatus RequireBed(this IWard ward, string id) => ward.FindBed(id) ?? throw BedBoard.NoSuchBed();

    private static Task<Results<Ok<LimitsResponse>, Accepted<LimitsResponse>>> ChangeLimits(
        string id, LimitsRequest request, IWard ward, ClaimsPrincipal caller)
    {
        var changes = new LimitChanges(request.Values ?? [], request.Enabled ?? [], request.Reset);
        return Answer(ward.ChangeLimitsAsync(id, changes, caller.UserName()), LimitsResponse.Of);
    }

    private static Task<Results<Ok<BedResponse>, Accepted<BedResponse>>> Answer(
        Task<BedChange> pending, ClaimsPrincipal caller) => Answer(pending, bed => Describe(bed, caller));

    private static BedResponse Describe(BedStatus bed, ClaimsPrincipal caller) => BedResponse.Of(bed.SeenBy(caller.UserRole()));

    // 200 promises that the change survives a crash. While the database is away it is only in effect, which is 202.
    private static async Task<Results<Ok<T>, Accepted<T>>> Answer<T>(Task<BedChange> pending, Func<BedStatus, T> describe)
    {
        var change = await pending;
        return change.IsStored
            ? TypedResults.Ok(describe(change.Bed))
            : TypedResults.Accepted((string?)null, describe(change.Bed));
    }
}
