using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using StreamEcg.Host.Api;
using StreamEcg.Host.Api.Stays;
using StreamEcg.Storage.History;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Host.Hospital.Fhir;

/// <summary>A stay as FHIR R4. No type of the Firely SDK appears here, so that it loads with the first request.</summary>
internal static class FhirRoutes
{
    private const string FhirJson = "application/fhir+json";

    public static void MapFhir(this IEndpointRouteBuilder routes)
    {
        var stay = routes.MapGroup("/api/stays/{id}").WithTags("FHIR").TakesTurns(ReadLane.History);
        stay.MapGet("measurements.fhir.json", Measurements)
            .Produces<object>(contentType: FhirJson)
            .WithSummary($"A FHIR R4 Bundle with each finished minute's Observations, for up to {MeasurementBundle.MaxHours} h");
        stay.MapGet("strip.fhir.json", Strip)
            .Produces<object>(contentType: FhirJson)
            .WithSummary($"A FHIR R4 Bundle with up to {FilteredStrip.MaxSeconds} s of unfiltered waveform as SampledData");
        stay.MapGet("alarms/{alarmId}/strip.fhir.json", AlarmStrip)
            .Produces<object>(contentType: FhirJson)
            .WithSummary("A FHIR R4 Bundle with the unfiltered waveform around an alarm as SampledData");
    }

    private static ContentHttpResult Measurements([AsParameters] StayQuery query)
    {
        var (history, range) = query.OpenBounded();
        return Answer(MeasurementBundle.Json(history, range));
    }

    private static ContentHttpResult Strip([AsParameters] StayQuery query)
    {
        var (history, range) = query.OpenBounded();
        return Answer(StripBundle.Json(history, range));
    }

    private static ContentHttpResult AlarmStrip(string id, string alarmId, [FromServices] IStayArchive archive)
    {
        var history = StayHistory.Open(archive, id);
        return Answer(StripBundle.Json(history, history.FindAlarm(alarmId)));
    }

    private static ContentHttpResult Answer(string json) => TypedResults.Text(json, $"{FhirJson}; charset=utf-8");
}
