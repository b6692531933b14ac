using System.Net.Http.Json;
using System.Text.Json.Nodes;
using StreamEcg.Storage.Databases;

namespace StreamEcg.Soak;

/// <summary>Takes steps in one implantation from life to life of the server, and counts those that it confirmed.</summary>
internal sealed class ImplantLedger(string bedId)
{
    private string? _id;
    private bool _isUnanswered;

    /// <summary>The opening counts as one.</summary>
    public long Steps { get; private set; }

    /// <summary>Starts or ends the baseline, whichever is due. The server may be killed meanwhile.</summary>
    public async Task StepAsync(ServerProcess server)
    {
        if (_id is null)
        {
            using var opened = await server.PostAsync("/api/procedures", new { bed = bedId });
            (_id, Steps) = ((string)(await opened.Content.ReadFromJsonAsync<JsonNode>())!["id"]!, 1);
            return;
        }

        try
        {
            _isUnanswered = true;
            using var answer = await server.Http.PostAsJsonAsync(
                $"/api/procedures/{_id}/steps", new { step = Steps % 2 == 1 ? "start-baseline" : "end" });
            Steps += answer.IsSuccessStatusCode ? 1 : 0;
            _isUnanswered = false;
        }
        catch (HttpRequestException)
        {
            // Killed before it answered: the step may be stored or not, but not twice.
        }
    }

    /// <summary>Returns the promise that the journal breaks, if it does.</summary>
    public string? Audit(StorageSettings storage)
    {
        using var database = Database.Of(storage);
        const string Count = "SELECT COUNT(*) FROM journal WHERE persistence_id LIKE '%/procedure-%'";
        var stored = database.Query(Count, row => row.GetInt64(0))[0];
        var isRight = stored == Steps || (_isUnanswered && stored == Steps + 1);
        var fault = isRight ? null : $"{Steps} implant steps were confirmed, but {stored} are stored.";
        (Steps, _isUnanswered) = (stored, false);
        return fault;
    }
}
