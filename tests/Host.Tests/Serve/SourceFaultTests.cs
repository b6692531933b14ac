using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using StreamEcg.Actors.Hosting;
using StreamEcg.Host.Tests.Api;

namespace StreamEcg.Host.Tests.Serve;

public sealed class SourceFaultTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task A_bad_source_costs_one_bed_the_api_keeps_to_its_folders_and_exports_are_logged()
    {
        var (data, settings, late) = (_folder.PathOf("data"), _folder.PathOf("a.conf"), _folder.PathOf("late.txt"));
        var allowed = Directory.CreateDirectory(_folder.PathOf("allowed")).FullName;
        await File.WriteAllTextAsync(settings, $"streamecg.station.recording-folders = [{HoconText.Quoted(allowed)}]");
        await using var server = await ServerProcess.StartAsync(
            "--data", data, "--config", settings, "--bed", "1=sim:sinus", "--bed", $"2=file:{late}?fs=250", "--bed", "3=usb:0");

        var beds = await server.WaitForBedsAsync(all => IsIn(all[0], "streaming") && all.Skip(1).All(IsLost));
        Assert.StartsWith("The recording cannot be read. Cause: There is no file", (string?)beds[1]["warnings"]![0]);
        await File.WriteAllLinesAsync(Path.Combine(allowed, "a.txt"), Enumerable.Range(0, 50).Select(i => $"{i}"));
        File.Copy(Path.Combine(allowed, "a.txt"), late + ".new");
        File.Move(late + ".new", late);
        await server.WaitForBedAsync("2", bed => IsIn(bed, "ended"));

        var refusal = await ScriptedStation.ProblemAsync(HttpStatusCode.BadRequest, await SetSourceAsync("3", late));
        Assert.Contains("recording-folders", refusal);
        (await SetSourceAsync("2", late)).EnsureSuccessStatusCode();
        (await SetSourceAsync("3", Path.Combine(allowed, "a.txt"))).EnsureSuccessStatusCode();
        await server.WaitForBedAsync("3", bed => IsIn(bed, "ended"));

        var stay = (string)(await server.GetAsync("/api/beds/1"))["stay"]!;
        await server.Http.GetStringAsync($"/api/stays/{stay}/beats.csv");
        var stays = await StayIdsAsync("");
        Assert.Equal(stays[1..3], await StayIdsAsync("?limit=2&offset=1"));
        Assert.Equal(0, await server.StopAsync());
        Assert.Matches("warning: Bed 2: .*late.txt", server.Errors);

        await Cli.SucceedAsync("replay", stay, "--data", data, "--out", _folder.PathOf("out"), "--from", "0");
        var audit = await Cli.SucceedAsync("audit", "--data", data, "--stay", stay);
        Assert.Contains($",export,local,127.0.0.1,GET /api/stays/{stay}/beats.csv,{stay},200,1", audit.Output);
        Assert.Contains($",export,{Environment.UserName},,replay --from,{stay},,1", audit.Output);

        Task<HttpResponseMessage> SetSourceAsync(string bed, string file) =>
            server.Http.PutAsJsonAsync($"/api/beds/{bed}/source", new { source = $"file:{file}?fs=250&speed=max" });

        async Task<string[]> StayIdsAsync(string query) =>
            [.. (await server.GetAsync($"/api/stays{query}")).AsArray().Select(entry => (string)entry!["id"]!)];
    }

    public void Dispose() => _folder.Dispose();

    private static bool IsIn(JsonNode bed, string state) => (string?)bed["state"] == state;

    private static bool IsLost(JsonNode bed) => bed["alarms"]!.AsArray().Any(alarm => (string?)alarm!["kind"] == "device-lost");
}
