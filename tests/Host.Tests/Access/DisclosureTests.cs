using System.Net;
using Npgsql;
using StreamEcg.Domain.Refusals;
using StreamEcg.Host.Tests.Api;

namespace StreamEcg.Host.Tests.Access;

public sealed class DisclosureTests
{
    [Theory]
    [InlineData("viewer", false)]
    [InlineData("clinician", false)]
    [InlineData("admin", true)]
    public async Task Only_an_admin_reads_paths_and_hosts(string account, bool seesThem)
    {
        const string WrongRate = "The measured sample rate is 250 Hz, but the stated one is 500 Hz.";
        await using var station = await ScriptedStation.StartExposedAsync();
        var role = station.Accounts.Require(account).Role;
        using var client = station.Client(role);
        string[] warnings = [AdminDetail.Add("No signal.", "Cannot connect to device.example:1."), WrongRate];
        station.Ward.Beds =
            [ScriptedWard.Bed("1") with { Source = "device.example:1", Node = "node.example:4053", Warnings = warnings }];
        station.ArchiveFailure = new NpgsqlException("Failed to connect to db.example:5432");
        using var socket = await station.ConnectAsync(("Authorization", $"Bearer {ScriptedStation.TokenOf(role)}"));

        string[] beds =
        [
            await client.GetStringAsync("/api/beds"),
            await client.GetStringAsync("/api/beds/1"),
            (await LiveStreamTests.ReceiveUntilAsync(socket, _ => true))!.ToJsonString(),
        ];
        var change = await (await client.PostAsync("/api/beds/1/relearn", null)).Content.ReadAsStringAsync();
        var refusal = await ScriptedStation.ProblemAsync(HttpStatusCode.ServiceUnavailable, await client.GetAsync("/api/stays"));

        Assert.All(beds, text => Assert.Matches($"No signal.*{WrongRate}", text));
        Assert.All([.. beds, change, refusal], text => Assert.Equal(seesThem, text.Contains(".example")));
    }
}
