using Akka.Actor;
using StreamEcg.Actors.Messages;
using StreamEcg.Actors.Patients;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Actors.Tests.Storage;

public class OutageTests
{
    [Theory]
    [OnSqlite(Outage.Locked), OnSqlite(Outage.Full)]
    [OnPostgreSql(Outage.Locked), OnPostgreSql(Outage.Full), OnPostgreSql(Outage.Stopped)]
    public async Task Alarms_go_on_without_the_database_and_all_is_written_afterwards(Engine engine, Outage outage)
    {
        await using var ward = await TestWard.StartAsync(engine, "asystole");
        await ward.PlayAsync(10);
        await ward.StoredAsync();

        var end = ward.Database.Begin(outage);
        await ward.PlayAsync(60);
        await ward.AdvanceAsync(StayWriter.MaxUnconfirmed);
        var during = await ward.UntilAsync(bed => bed.Alarms.Any(alarm => alarm.Kind == AlarmKind.Storage));
        var asystole = during.Alarms.Single(alarm => alarm.Kind == AlarmKind.Asystole);
        var acknowledged = await ward.Ward.AcknowledgeAsync(asystole.Id, "kim");
        Assert.False(acknowledged.IsStored);
        Assert.DoesNotContain(acknowledged.Bed.Alarms, alarm => alarm.Id == asystole.Id);
        end();

        await ward.UntilAsync(bed => bed.Alarms.All(alarm => alarm.Kind != AlarmKind.Storage));
        await ward.RestartAsync();
        var sent = ward.Device().Sent;
        Same.Contents(
            Analysis.Run(new(ward.Device().Patient.Format), sent).SelectMany(output => output.Beats), ward.Beats(during.StayId));
        Assert.Equal(70 * 250, ward.Archive.ReadWaveform(during.StayId!).Sum(block => block.Leads[0].Length));
        Assert.Equal(asystole.Id, Assert.Single(ward.Events<AlarmAcknowledged>(during.StayId)).AlarmId);
        var storage = Assert.Single(ward.Events<AlarmRaised>(during.StayId), alarm => alarm.Kind == AlarmKind.Storage);
        Assert.Contains(ward.Events<AlarmEnded>(during.StayId), ended => ended.AlarmId == storage.AlarmId);
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task Past_the_buffer_signal_is_lost_to_a_gap_but_alarms_are_kept(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "asystole");
        await ward.PlayAsync(1);
        await ward.StoredAsync();
        var end = ward.Database.Begin(Outage.Full);
        await ward.PlayAsync(11);
        var refusal = await Assert.ThrowsAsync<RefusedException>(() => ward.Ward.DischargeAsync("1", "kim"));
        await ward.AdvanceAsync(ward.Database.Settings.Buffer);
        await ward.PlayAsync(48);
        end();
        await ward.StoredAsync();
        var stayId = (await ward.PlayAsync(12)).StayId!;
        await ward.RestartAsync();

        Assert.Equal(RefusalKind.Unavailable, refusal.Kind);
        var gap = Assert.Single(ward.Events<GapRecorded>(stayId));
        Assert.Equal((GapReason.StorageFull, 60 * 250), (gap.Reason, gap.EndSample));
        Assert.InRange(gap.FirstSample, 9 * 250, 12 * 250);
        Assert.Equal(24 * 250, ward.Archive.ReadWaveform(stayId).Sum(block => block.Leads[0].Length));
        Assert.Contains(ward.Events<AlarmRaised>(stayId), alarm => alarm.Kind == AlarmKind.Asystole);
    }

    [Theory, OnSqlite(Outage.Unreadable), OnPostgreSql(Outage.Stopped)]
    public async Task A_bed_that_starts_without_its_database_alarms_and_later_joins_its_stay(Engine engine, Outage outage)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus");
        var stayId = (await ward.Ward.AdmitAsync("1", new Patient("Test Patient"), keepHistory: true, "kim")).Bed.StayId!;
        await ward.Ward.SetSourceAsync("1", ward.Plug(2, "asystole"), "admin");
        await ward.UntilAsync(() => ward.Device(2).Attempts == 1);
        ward.Device(2).SendSeconds(10);
        await ward.UntilAsync(bed => bed.Samples == 10 * 250);
        await ward.StopAsync();
        var end = ward.Database.Begin(outage);
        ward.Time.Advance(TimeSpan.FromSeconds(90));

        ward.Launch();
        ward.Device(2).SendSeconds(60);
        var during = await ward.UntilAsync(bed => bed.Samples == 60 * 250);
        Assert.Equal([AlarmKind.Asystole, AlarmKind.Storage], [during.Alarms[0].Kind, during.Alarms[^1].Kind]);
        end();
        var joined = await ward.UntilAsync(bed => bed.StayId == stayId && bed.Alarms[^1].Kind != AlarmKind.Storage);
        ward.Device(2).SendSeconds(10);
        await ward.UntilAsync(bed => bed.Samples == 70 * 250);
        await ward.RestartAsync();

        Assert.Equal((during.Alarms[0].Id, "Test Patient"), (joined.Alarms[0].Id, joined.Patient!.Name));
        Assert.Equal(
            ward.Device(2).Sent.Cast<SignalChunk>().SelectMany(chunk => chunk.Leads[0]),
            ward.Archive.ReadWaveform(stayId).SelectMany(block => block.Leads[0]));
        Assert.Equal(99, ward.Events<RunStarted>(stayId)[1].StartSeconds, precision: 1);
        Assert.Empty(await ward.ReanalyseAsync(stayId));
    }

    [Fact]
    public async Task A_stop_counts_what_it_could_not_store()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.PlayAsync(12);
        await ward.StoredAsync();
        ward.Database.Begin(Outage.Full);
        await ward.PlayAsync(30);

        (await ward.FindAsync("")).Tell(new CloseWard());
        await ward.UntilAsync(() => ward.Services.IsStopping);
        await ward.CrashAsync();

        var lost = Assert.Single(ward.Services.LostAtStop);
        Assert.Equal(30, lost.SignalSeconds);
        Assert.InRange(lost.Beats, 30, 45);
    }

    [Theory, OnSqlite(Outage.Locked), OnSqlite(Outage.Full), OnPostgreSql(Outage.Locked)]
    public async Task A_restart_monitors_although_nothing_can_be_written(Engine engine, Outage outage)
    {
        await using var ward = await TestWard.StartAsync(engine, "asystole");
        await ward.StopAsync();
        var end = ward.Database.Begin(outage);
        await ward.StartAgainAsync();

        await ward.PlayAsync(40);
        await ward.AdvanceAsync(StayWriter.MaxUnconfirmed);
        await ward.UntilAsync(
            bed => bed.Alarms.Select(alarm => alarm.Kind).ToHashSet().IsSupersetOf([AlarmKind.Asystole, AlarmKind.Storage]));
        end();
    }
}
