using Akka.Actor;
using StreamEcg.Actors.Clustering;
using StreamEcg.Actors.Services;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Procedures;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Actors.Tests.Wards;

/// <summary>Each kind of actor is made to throw while signal flows through it.</summary>
public class SupervisionTests
{
    [Theory]
    [InlineData("bed-1", AlarmKind.DeviceLost)]
    [InlineData("bed-1/device-*/connection", AlarmKind.DeviceLost)]
    [InlineData("bed-1/monitor-*", AlarmKind.DeviceLost)]
    [InlineData("bed-1/monitor-*/store/patient", AlarmKind.Storage)]
    internal async Task A_beds_actor_comes_back_under_an_alarm_and_costs_nothing_confirmed(string path, AlarmKind alarm)
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus", "sinus");
        await ward.PlayAsync(20);
        await ward.PlayAsync(20, bed: 2);
        var stayId = (await ward.StoredAsync()).StayId;
        var confirmed = ward.Beats(stayId);

        ward.Device().SendSeconds(5);
        await ward.FindAsync(path, otherThan: await ward.BreakAsync(path));
        await ward.UntilAsync(() => ward.Events<AlarmRaised>(stayId).Exists(raised => raised.Kind == alarm));
        ward.Device().SendSeconds(20);
        await ward.UntilAsync(bed => bed is { State: BedState.Streaming, Alarms: [] } && bed.StoredBeats > confirmed.Count + 15);

        var stored = ward.Beats((await ward.StoredAsync()).StayId);
        Same.Contents(confirmed, stored[..confirmed.Count]);
        Assert.Equal(stored.Select(beat => beat.Sample).Distinct().Order(), stored.Select(beat => beat.Sample));
        await AssertUndisturbedAsync(ward, bed: 2);
    }

    [Fact]
    public async Task The_ward_goes_on_without_any_bed_noticing()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.PlayAsync(20);

        await ward.BreakAsync("");

        Assert.True((await ward.Ward.RelearnAsync("1", "kim")).IsStored);
        await AssertUndisturbedAsync(ward, bed: 1);
    }

    [Fact]
    public async Task The_caretaker_comes_back_and_does_its_chores()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus", "sinus");
        await ward.PlayAsync(20);

        await ward.BreakAsync("caretaker/chores");
        ward.Services.Store.Directory.Admit("2", "tcp://2", new Patient("Test Patient"), keepHistory: true, "kim");

        await ward.UntilAsync(bed => bed.Patient is not null, bed: 2);
        await AssertUndisturbedAsync(ward, bed: 1);
    }

    [Fact]
    public async Task A_procedure_comes_back_with_its_steps_and_measures_on()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.PlayAsync(20);
        var id = (await ward.Procedures.OpenAsync("1", AnalysisMethods.DefaultName, "kim")).Id;
        await ward.Procedures.TakeAsync(id, new ProcedureStep(StepKind.StartBaseline), "kim");
        await ward.PlayAsync(21);
        await ward.StoredAsync();

        await (await ward.BreakAsync("bed-1/stay-*")).WatchAsync();
        var ended = await ward.Procedures.TakeAsync(id, new ProcedureStep(StepKind.End), "kim");

        Assert.InRange(ended.State.Baseline!.Result.Beats, 15, 30);
        Assert.Equal(3, ward.Procedures.Journal(id).Count);
        await AssertUndisturbedAsync(ward, bed: 1);
    }

    [Fact]
    public async Task The_link_to_other_nodes_and_its_relays_come_back()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.StopAsync();
        ward.Node = new NodeSettings("a", "127.0.0.1", Loopback.FreePort(), [], Certificate: null);
        await ward.StartAgainAsync(ward.Plug(1, "sinus"));
        await ward.PlayAsync(20);

        var link = await ward.FindAsync("cluster/link", otherThan: await ward.BreakAsync("cluster/link"));

        // No tick may come from here on, for it would dismiss the relay of a peer that is no member.
        var relay = await WatchBedAsync();
        relay.Tell(Kill.Instance);
        await relay.Ask<ActorIdentity>(new Identify(null));
        Assert.False(ward.Services.OwnFrames.IsWatched("1"));
        await WatchBedAsync();
        Assert.True(ward.Services.OwnFrames.IsWatched("1"));
        await AssertUndisturbedAsync(ward, bed: 1);

        async Task<IActorRef> WatchBedAsync()
        {
            link.Tell(new NodeNews([], ["1"]), link);
            await link.Ask<ActorIdentity>(new Identify(null));
            return (await new ActorSelection(link, "*").Ask<ActorIdentity>(new Identify(null))).Subject;
        }
    }

    private static async Task AssertUndisturbedAsync(TestWard ward, int bed)
    {
        await ward.PlayAsync(10, bed);
        var stayId = (await ward.StoredAsync(bed)).StayId;

        Assert.Empty(ward.Events<AlarmRaised>(stayId));
        Assert.Empty(ward.Events<RunEnded>(stayId));
        Assert.Equal(1, ward.Device(bed).Attempts);
    }
}
