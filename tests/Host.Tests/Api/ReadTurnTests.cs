using System.Net;
using Microsoft.AspNetCore.Routing;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Stays;
using StreamEcg.Host.Api;
using StreamEcg.Host.Tests.Hospital;

namespace StreamEcg.Host.Tests.Api;

public sealed class ReadTurnTests
{
    [Fact]
    public async Task Every_read_of_stored_data_takes_turns()
    {
        await using var station = await ScriptedStation.StartAsync();

        var reads = ((IEndpointRouteBuilder)station.App).DataSources.SelectMany(source => source.Endpoints)
            .OfType<RouteEndpoint>()
            .Where(route => route.RoutePattern.RawText!.Split('/') is ["", "api", "stays" or "procedures", ..])
            .Where(route => route.Metadata.GetMetadata<IHttpMethodMetadata>()!.HttpMethods.Contains("GET")).ToList();

        Assert.NotEmpty(reads);
        Assert.All(reads, route => Assert.NotNull(route.Metadata.GetMetadata<ReadLane>()));
    }

    [Fact]
    public async Task Few_reads_run_at_once_and_those_beyond_the_queue_are_told_to_come_back()
    {
        using var database = new ManualResetEventSlim();
        var entered = 0;
        await using var station = await ScriptedStation.StartAsync();
        station.Archive = new MemoryArchive(Stay("Ada"))
        {
            BeforeRead = () =>
            {
                Interlocked.Increment(ref entered);
                database.Wait(Eventually.Deadline);
            },
        };
        using var client = station.Client();
        var admitted = ReadLane.History.Places + ReadLane.QueueLength;

        var reads = Enumerable.Range(0, admitted + 1).Select(_ => client.GetAsync("/api/stays/other")).ToList();
        var refused = await await Task.WhenAny(reads);
        await Eventually.TrueAsync(() => entered >= ReadLane.History.Turns);
        var (beds, running) = (await client.GetAsync("/api/beds"), entered);
        database.Set();

        await ScriptedStation.ProblemAsync(HttpStatusCode.ServiceUnavailable, refused);
        Assert.NotNull(refused.Headers.RetryAfter);
        Assert.Equal((HttpStatusCode.OK, ReadLane.History.Turns), (beds.StatusCode, running));
        Assert.Equal(admitted, (await Task.WhenAll(reads)).Count(read => read.StatusCode == HttpStatusCode.NotFound));
    }

    [Fact]
    public async Task Clients_that_take_nothing_hold_no_turn_and_are_cut_off()
    {
        // More than the buffers of a connection hold.
        const int AnswerBytes = 24 << 20;
        var time = new WatchedTime();
        await using var station = await ScriptedStation.StartAsync(time: time);
        station.Archive = new MemoryArchive(Stay(new string('x', AnswerBytes)));
        using var client = station.Client();
        var stalled = await Task.WhenAll(Enumerable.Range(0, ReadLane.History.Turns)
            .Select(_ => client.GetAsync("/api/stays", HttpCompletionOption.ResponseHeadersRead)));

        Assert.Equal("[]", await client.GetStringAsync("/api/stays?offset=1"));

        time.Advance(TimeSpan.FromMinutes(5));
        await Assert.AllAsync(
            stalled, answer => Assert.ThrowsAsync<HttpRequestException>(() => answer.Content.CopyToAsync(Stream.Null)));
    }

    private static StayRecord Stay(string name) => new("stay", "1", new Patient(name, null), DateTimeOffset.UnixEpoch);
}
