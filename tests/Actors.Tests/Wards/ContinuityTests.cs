using Akka.Actor;
using Akka.Pattern;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Devices.Simulation;
using StreamEcg.Domain.Alarms;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Storage.History;

namespace StreamEcg.Actors.Tests.Wards;

public enum Break
{
    Reconnect,
    Restart,
    Crash,
}

/// <summary>The patient outlasts the connection, the server and a change of stay.</summary>
public class ContinuityTests
{
    // The scenario's arrest has been announced by then, and goes on.
    private const int InArrestSeconds = 37;

    private static readonly Patient Next = new("Next Patient");

    [Theory, InlineData(Break.Reconnect), InlineData(Break.Restart), InlineData(Break.Crash)]
    public async Task An_acknowledged_arrest_stands_through_a_break_and_reanalysis_agrees(Break kind)
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "asystole");
        var arrest = Asystole(await ward.PlayAsync(InArrestSeconds));
        await ward.Ward.AcknowledgeAllAsync("1", "kim");

        await BreakAsync(ward, kind);
        Assert.Equal(arrest.Id, Asystole(ward.Bed()).Id);
        for (var second = 0; second < 15; second++)
        {
            var samples = ward.Bed().Samples + 250;
            SendFlatLine(ward);
            var bed = await ward.UntilAsync(status => status.Samples == samples);
            Assert.True(Asystole(bed) is { IsLatched: false, IsAcknowledged: true } && bed.Figures.HeartRateBpm is null or 0);
        }

        ward.Device().Patient = new Simulator(new SimulationSettings("sinus") { RateHz = 250, Leads = ["II", "V1"] });
        ward.Device().SendSeconds(25);
        var stayId = (await ward.UntilAsync(bed => bed is { Alarms: [], Figures.HeartRateBpm: > 50 })).StayId!;
        await ward.RestartAsync();

        Assert.Single(ward.Events<AlarmRaised>(stayId), alarm => alarm.Kind == AlarmKind.Asystole);
        Assert.Equal(kind == Break.Reconnect ? 1 : 2, ward.Events<RunStarted>(stayId).Count);
        Assert.Empty(await ward.ReanalyseAsync(stayId));
    }

    [Fact]
    public async Task A_lost_link_is_a_gap_as_long_as_it_was_away_and_no_lead_is_off()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.PlayAsync(20);

        await ward.ReplugAsync(after: TimeSpan.FromSeconds(60));
        await ward.PlayAsync(10);
        var stayId = (await ward.StoredAsync()).StayId!;

        var gap = Assert.Single(StayHistory.Open(ward.Archive, stayId).GapsIn(TimeRange.All));
        Assert.Equal((20 * 250, "device-lost"), (gap.FirstSample, gap.Reason));
        Assert.InRange(gap.EndSample, 79 * 250, 80 * 250);
        Assert.All(ward.Events<AlarmRaised>(stayId), alarm => Assert.Equal(AlarmKind.DeviceLost, alarm.Kind));
    }

    [Fact]
    public async Task After_a_long_absence_the_bed_says_that_it_may_be_another_patient()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.PlayAsync(50);

        await ward.ReplugAsync(after: StayState.LongAbsence);

        Assert.Contains("another patient", Assert.Single((await ward.PlayAsync(1)).Warnings));
        Assert.Empty((await ward.PlayAsync(30)).Warnings);
    }

    [Fact]
    public async Task Waiting_for_a_device_starts_afresh_after_it_has_sent_signal()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        var device = ward.Device();
        for (var drop = 1; drop <= 6; drop++)
        {
            await ward.PlayAsync(1);
            var supervisor = await ward.FindAsync("bed-1/device-*");
            device.Unplug();
            device.IsUnplugged = false;
            await ward.UntilAsync(() => CurrentChild(supervisor).Result.Ref is null or Nobody, ticks: false);

            // One tick outlasts the shortest wait, and no later one.
            ward.Tick();
            await ward.UntilAsync(() => device.Attempts == drop + 1, ticks: false);
        }
    }

    [Theory, InlineData("admit"), InlineData("discharge"), InlineData("transfer")]
    public async Task A_change_of_stay_hides_no_high_alarm_and_lays_it_to_no_one_else(string change)
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "asystole", "sinus");
        await ward.Ward.AdmitAsync("2", Next, keepHistory: true, "kim");
        var arrest = Asystole(await ward.PlayAsync(70));

        await (change switch
        {
            "admit" => ward.Ward.AdmitAsync("1", Next, keepHistory: false, "kim"),
            "discharge" => ward.Ward.DischargeAsync("1", "kim"),
            _ => ward.Ward.TransferAsync("2", "1", "kim"),
        });
        await ward.RestartAsync();

        Assert.True(Asystole(ward.Bed()) is { IsHandedOver: true, IsLatched: true, IsSounding: true });
        Assert.DoesNotContain(
            StayHistory.Open(ward.Archive, ward.Bed().StayId!).Alarms, alarm => alarm.Raised.Kind == AlarmKind.Asystole);
        var acknowledged = await ward.Ward.AcknowledgeAsync(arrest.Id, "kim");
        Assert.DoesNotContain(acknowledged.Bed.Alarms, alarm => alarm.Kind == AlarmKind.Asystole);
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task Only_a_kept_history_keeps_the_limits(bool keepHistory)
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        var vtOff =
            new LimitChanges(new Dictionary<string, double>(), new Dictionary<AlarmKind, bool> { [AlarmKind.Vt] = false });
        await ward.Ward.ChangeLimitsAsync("1", vtOff, "kim");

        var admitted = await ward.Ward.AdmitAsync("1", Next, keepHistory, "kim");

        Assert.Equal(keepHistory, admitted.Bed.Limits.Off.Contains(AlarmKind.Vt));
    }

    [Theory, InlineData(-3600), InlineData(3600)]
    public async Task Setting_the_clock_leaves_a_silence_its_length(int stepSeconds)
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "asystole");
        await ward.PlayAsync(InArrestSeconds);
        await ward.Ward.AcknowledgeAllAsync("1", "kim");

        ward.Time.WallOffset = TimeSpan.FromSeconds(stepSeconds);
        await ward.AdvanceAsync(AlarmBoard.Silence - TimeSpan.FromSeconds(3));
        Assert.False(Asystole(ward.Bed()).IsSounding);

        await ward.AdvanceAsync(TimeSpan.FromSeconds(3));
        Assert.True(Asystole(ward.Bed()).IsSounding);
    }

    [Theory, InlineData(1.02), InlineData(0.98)]
    public void Stored_times_follow_the_clock_for_a_day_when_a_device_is_off_by_two_percent(double speed)
    {
        var format = new SignalFormat(new SampleRate(250), [new LeadInfo("II")]);
        var run = new StayRun(StayState.Empty.StartRun(DateTimeOffset.UnixEpoch, new(format), "tcp://1", 0));
        var (keeper, lateness) = (new ClockKeeper(run.Started), new Random(1));

        for (var sample = 50; sample < 250 * TimeSpan.SecondsPerDay; sample += 50)
        {
            var truth = DateTimeOffset.UnixEpoch.AddSeconds(sample / (250 * speed));
            if (keeper.Observe(sample, truth.AddSeconds(0.3 * lateness.NextDouble())) is { } reading)
            {
                run = run with { ClockReadings = [reading] };
            }

            Assert.InRange((run.ClockAt(sample) - truth).TotalSeconds, -2, 2);
        }
    }

    private static Task<BackoffSupervisor.CurrentChild> CurrentChild(IActorRef supervisor) =>
        supervisor.Ask<BackoffSupervisor.CurrentChild>(BackoffSupervisor.GetCurrentChild.Instance);

    private static AlarmStatus Asystole(BedStatus bed) => bed.Alarms.Single(alarm => alarm.Kind == AlarmKind.Asystole);

    private static void SendFlatLine(TestWard ward)
    {
        var noise = new Random(ward.Device().Sent.Count);
        ward.Device().Send(new SignalChunk([Second(), Second()]));

        float[] Second() => [.. Enumerable.Range(0, 250).Select(_ => 0.02f * (noise.NextSingle() - 0.5f))];
    }

    private static async Task BreakAsync(TestWard ward, Break kind)
    {
        if (kind == Break.Reconnect)
        {
            await ward.ReplugAsync(after: TimeSpan.FromSeconds(20));
            return;
        }

        await (kind == Break.Restart ? ward.StopAsync() : ward.CrashAsync());
        ward.Time.Advance(TimeSpan.FromSeconds(20));
        await ward.StartAgainAsync();
    }
}
