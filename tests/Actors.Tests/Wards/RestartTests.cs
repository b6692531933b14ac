using StreamEcg.Actors.Patients;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Devices.Simulation;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Actors.Tests.Wards;

public class RestartTests
{
    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_crash_keeps_confirmed_beats_and_the_stay_goes_on_after_a_gap(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus");
        await ward.PlayAsync(100);
        var before = await ward.StoredAsync();
        await ward.CrashAsync();
        ward.Time.Advance(TimeSpan.FromSeconds(61));
        await ward.StartAgainAsync();

        Assert.Equal((before.StayId, before.StoredBeats), (ward.Bed().StayId, ward.Bed().StoredBeats));
        Assert.Equal(AlarmKind.DeviceLost, Assert.Single(ward.Bed().Alarms).Kind);
        await ward.PlayAsync(30);
        await ward.RestartAsync();

        var (crash, second) = (ward.Events<RunEnded>(before.StayId)[0], ward.Events<RunStarted>(before.StayId)[1]);
        Assert.Equal(RunEnding.Crashed, crash.Ending);
        Assert.InRange(crash.EndSample, 99 * 250, 100 * 250);
        Assert.Equal(crash.EndSample + (60 * 250), second.StartSample);
        var peaks = ward.Beats(before.StayId).ConvertAll(beat => beat.Sample);
        Assert.Equal(peaks.Distinct().Order(), peaks);
        Assert.Equal(peaks.Count, ward.Archive.ReadMinutes(before.StayId!).Sum(minute => minute.Summary.BeatCount));
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task Latched_alarms_silences_and_limits_survive_in_the_journal_and_in_a_snapshot(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "asystole");
        var changes = new LimitChanges(
            new Dictionary<string, double> { ["hr-high-bpm"] = 130 }, new Dictionary<AlarmKind, bool> { [AlarmKind.Af] = false });
        var limits = (await ward.Ward.ChangeLimitsAsync("1", changes, "kim")).Bed.Limits;
        var asystole = (await ward.PlayAsync(70)).Alarms.Single(alarm => alarm.Kind == AlarmKind.Asystole);
        Assert.True(asystole is { IsLatched: true, IsSounding: true });

        // Gaps of alternating reasons are not joined, so each is an event. They take the journal past a snapshot and a page.
        for (var i = 0; i < PatientActor.EventsPerSnapshot + 100; i++)
        {
            ward.Device().Send(new SignalGap(1, i % 2 == 0 ? GapReason.LostFrames : GapReason.NotRecorded));
        }

        await ward.PlayAsync(1);
        await ward.UntilAsync(() => ward.Database.Run("SELECT COUNT(*) FROM snapshot") is 1L);
        await ward.RestartAsync();
        Same.Contents(asystole, ward.Bed().Alarms.Single(alarm => alarm.Kind == AlarmKind.Asystole));
        Assert.Equal(limits, ward.Bed().Limits);
        Assert.Equal(
            PatientActor.EventsPerSnapshot + 100,
            ward.Archive.ReadLandmarks(ward.Bed().StayId!).Count(e => e.Event is GapRecorded));

        Assert.True((await ward.Ward.AcknowledgeAllAsync("1", "lee")).IsStored);
        await ward.CrashAsync();
        await ward.StartAgainAsync();
        Assert.True(ward.Bed().Alarms is [{ Kind: AlarmKind.DeviceLost, AcknowledgedBy: "lee", IsSounding: false }]);
        Assert.NotNull(ward.Bed().Alarms[0].SilencedUntil);
    }

    [Fact]
    public async Task A_damaged_snapshot_costs_nothing()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.PlayAsync(10);
        await ward.StopAsync();
        var stayId = ward.Bed().StayId;
        ward.Database.Run($"INSERT INTO snapshot VALUES ('stay-{stayId}', 2, 0, x'FFFFFF', 'S1', 7301)");

        await ward.StartAgainAsync();

        Assert.Equal((stayId, ward.Beats(stayId).Count), (ward.Bed().StayId, ward.Bed().StoredBeats));
        Assert.InRange(ward.Bed().StoredBeats, 8, 16);
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_finished_recording_equals_its_analysis_and_is_not_stored_again(Engine engine)
    {
        using var folder = new ScratchFolder();
        var path = WriteRecording(folder, "first", seconds: 200);
        using var recording = RecordingFiles.Open(path, RecordingOptions.AllLeads);
        var expected = Analysis.Run(new(recording.Format), recording.Elements()).SelectMany(output => output.Beats).ToList();

        await using var ward = await TestWard.StartAsync(engine, $"file:{path}?speed=max");
        var ended = await ward.UntilAsync(bed => bed.State == BedState.Ended);
        Same.Contents(expected, ward.Beats(ended.StayId));
        await ward.RestartAsync(after: TimeSpan.FromHours(1));
        var again = await ward.UntilAsync(bed => bed.State == BedState.Ended);

        Assert.Equal((ended.StayId, expected.Count, 0), (again.StayId, again.StoredBeats, again.Samples));
        Assert.DoesNotContain(ward.Events<AlarmRaised>(ended.StayId), alarm => alarm.Kind.Priority() == AlarmPriority.Technical);
    }

    [Fact]
    public async Task A_recording_goes_on_where_it_was_stopped_but_another_one_gets_its_own_stay()
    {
        using var folder = new ScratchFolder();
        var path = WriteRecording(folder, "first", seconds: 30);
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, $"file:{path}");
        await ward.UntilAsync(bed =>
        {
            ward.Time.Advance(TimeSpan.FromMilliseconds(200));
            return bed.Samples > 1000;
        });
        await ward.StopAsync();
        await ward.StartAgainAsync($"file:{path}?speed=max");
        var first = await ward.UntilAsync(bed => bed.State == BedState.Ended);

        using var recording = RecordingFiles.Open(path, RecordingOptions.AllLeads);
        Assert.Equal(2, ward.Events<RunStarted>(first.StayId).Count);
        Assert.Equal(
            recording.Elements().Cast<SignalChunk>().SelectMany(chunk => chunk.Leads[0]),
            ward.Archive.ReadWaveform(first.StayId!).SelectMany(block => block.Leads[0]));

        await ward.StopAsync();
        await ward.StartAgainAsync($"file:{WriteRecording(folder, "second", seconds: 10)}?speed=max");
        Assert.NotEqual(first.StayId, ward.Bed().StayId);
        Assert.False(ward.Archive.FindStay(first.StayId!)!.IsOpen);
    }

    private static string WriteRecording(ScratchFolder folder, string name, int seconds)
    {
        var patient = new Simulator(new SimulationSettings("pvc") { RateHz = 360, Leads = ["II"] });
        using var writer = new WfdbRecordWriter(folder.PathOf(name), patient.Format);
        writer.Write(patient.Read(seconds * 360));
        writer.Complete(null);
        return folder.PathOf(name);
    }
}
