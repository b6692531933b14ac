using System.Security.Claims;
using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using StreamEcg.Actors.Implants;
using StreamEcg.Domain.Procedures;
using StreamEcg.Host.Access;
using StreamEcg.Host.Results;
using StreamEcg.Signal;
using static StreamEcg.Host.Api.ContentTypes;

namespace StreamEcg.Host.Api.Procedures;

/// <param name="Bed">The bed that monitors the patient.</param>
/// <param name="Qrs">The method for the QRS bounds: default or pindor.</param>
internal sealed record OpenProcedureRequest(string Bed, string Qrs = AnalysisMethods.DefaultName);

/// <summary>Pacemaker implantations.</summary>
internal static class ProcedureRoutes
{
    public static void MapProcedures(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("/api/procedures").WithTags("Implantations");
        var reads = group.MapGroup("").TakesTurns(ReadLane.History);
        reads.MapGet("", ([FromServices] IProcedures procedures) =>
            procedures.List().Select(entry => new ProcedureSummary(entry.Id, entry.State)))
            .WithSummary("Every procedure, the newest first");
        group.MapPost("", OpenAsync).WithSummary("Begin a procedure at a bed");
        group.MapGet("{id}", ShowAsync).TakesTurns(ReadLane.Procedure)
            .WithSummary("A procedure now, or as it stood after a number of steps");
        group.MapGet("{id}/steps", Steps).TakesTurns(ReadLane.Procedure).WithSummary("The steps taken, with time and user");
        group.MapPost("{id}/steps", TakeAsync).WithSummary("Take a step; one out of order is refused with the reason");
        reads.MapGet("{id}/sites.csv", Sites).Produces<string>(contentType: Csv).WithSummary("One row for each site");
        reads.MapGet("{id}/report.html", Report).Produces<string>(contentType: Html).WithSummary("The printable report");
    }

    private static async Task<Created<ProcedureResponse>> OpenAsync(
        OpenProcedureRequest request, [FromServices] IProcedures procedures, ClaimsPrincipal caller)
    {
        var (id, state) = await procedures.OpenAsync(request.Bed, request.Qrs, caller.UserName());
        return TypedResults.Created($"/api/procedures/{id}", new ProcedureResponse(id, state, null));
    }

    private static async Task<ProcedureResponse> ShowAsync(string id, int? afterSteps, [FromServices] IProcedures procedures)
    {
        var (state, soFar) = afterSteps switch
        {
            null => await procedures.ShowAsync(id),
            >= 1 and { } count => new ProcedureShown(ProcedureState.Of(procedures.Journal(id).Take(count)), null),
            _ => throw new InputException("afterSteps counts from 1, which is the opening."),
        };
        return new ProcedureResponse(id, state, soFar);
    }

    private static async Task<ProcedureResponse> TakeAsync(
        string id, ProcedureStep step, [FromServices] IProcedures procedures, ClaimsPrincipal caller)
    {
        var (state, soFar) = await procedures.TakeAsync(id, step, caller.UserName());
        return new ProcedureResponse(id, state, soFar);
    }

    private static IEnumerable<StepResponse> Steps(string id, [FromServices] IProcedures procedures) =>
        from entry in SiteTexts.Steps(procedures.Journal(id))
        let started = entry.Step as MeasurementStarted
        select new StepResponse(entry.Step.At, entry.Step.User, entry.Text, started?.Measurement.StartSeconds);

    private static FileContentHttpResult Sites(string id, [FromServices] IProcedures procedures)
    {
        var state = ProcedureState.Of(procedures.Journal(id));
        var text = SitesCsv.Text(state.Baseline, state.Sites, state.ChosenNumber).ToString();
        return TypedResults.Bytes(Encoding.UTF8.GetBytes(text), Csv, $"{id}.sites.csv");
    }

    private static ContentHttpResult Report(string id, [FromServices] IProcedures procedures, HttpResponse response)
    {
        var page = ProcedureReport.Page(id, procedures.Journal(id));
        response.Headers.ContentSecurityPolicy = ProcedureReport.ContentPolicy;
        return TypedResults.Text(page, Html);
    }
}
