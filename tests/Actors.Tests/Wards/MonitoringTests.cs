using StreamEcg.Actors.Live;
using StreamEcg.Actors.Messages;
using StreamEcg.Actors.Monitoring;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Devices.Simulation;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Measurements;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Storage.History;

namespace StreamEcg.Actors.Tests.Wards;

public class MonitoringTests
{
    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_bed_stores_the_beats_waveform_and_summaries_of_its_signal(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "pvc");
        var device = ward.Device();
        device.SendSeconds(70);
        device.Send(new SignalGap(100, GapReason.LostFrames));
        device.Send(new SignalGap(25, GapReason.LostFrames));
        device.SendSeconds(70);
        var live = await ward.UntilAsync(bed => bed.Samples == 140 * 250);
        await ward.RestartAsync();

        var expected = Analysis.Run(new(device.Patient.Format), device.Sent).SelectMany(output => output.Beats).ToList();
        Same.Contents(expected, ward.Beats(live.StayId));
        Assert.Equal((BedState.Streaming, true), (live.State, live.Figures.HeartRateBpm > 50));
        Assert.True(live.Figures[MeasurementCatalog.Named("qrs")].Value > 60);
        Assert.True(live.Figures[MeasurementCatalog.Named("qtc")].Value > 300);
        Assert.Equal(expected.Count, ward.Bed().StoredBeats);
        Assert.Equal(
            (expected.Count, 140.5),
            ward.Archive.FindStay(live.StayId!) is { } stay ? (stay.Beats, stay.DurationSeconds) : default);

        var gap = Assert.Single(ward.Events<GapRecorded>(live.StayId));
        Assert.Equal((17_500, 17_625, GapReason.LostFrames), (gap.FirstSample, gap.EndSample, gap.Reason));
        var samples = device.Sent.OfType<SignalChunk>().SelectMany(chunk => chunk.Leads[1]).ToList();
        Assert.Equal(samples, ward.Archive.ReadWaveform(live.StayId!).SelectMany(block => block.Leads[1]));
        Assert.Equal(
            samples[17_000..17_575], ward.Archive.ReadWaveform(live.StayId!, 17_000, 17_700).SelectMany(block => block.Leads[1]));

        Assert.Equal(
            ward.Archive.ReadWaveform(live.StayId!, 17_000, 19_000).Select(block => (block.FirstSample, block.EndSample)),
            ward.Archive.ReadWaveformBounds(live.StayId!, 17_000, 19_000));

        var summarizer = new MinuteSummarizer(device.Patient.Format.Rate);
        var minutes = ward.Archive.ReadMinutes(live.StayId!).ToList();
        Same.Contents(
            expected.Select(summarizer.Add).ToList().Append(summarizer.Flush()).OfType<object>(), minutes.Select(m => m.Summary));
        Assert.All(minutes, minute => Assert.Contains(
            ((BeatsRecorded)ward.Archive.ReadEvents(live.StayId!, minute.FirstSequenceNr).First().Event).Beats,
            beat => beat.Sample == minute.Summary.FirstSample));
    }

    [Fact]
    public async Task A_stay_keeps_its_rhythms_and_P_waves_and_names_a_gap_as_noise()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "asystole");
        Assert.Equal(HeartRhythm.Asystole, (await ward.PlayAsync(40)).Figures.Rhythm);
        await ward.PlayAsync(30);
        await ward.RestartAsync(after: TimeSpan.FromSeconds(31));
        var history = StayHistory.Open(ward.Archive, ward.Bed().StayId!);
        var outputs = Analysis.Run(new(ward.Device().Patient.Format), ward.Device().Sent).ToList();
        await ward.PlayAsync(10);
        await ward.RestartAsync();

        Assert.Equal(outputs.SelectMany(output => output.PWaves), history.ReadPWaves(new(0, 70)).SelectMany(waves => waves));
        Assert.Equal(
            [
                .. RhythmSpans.Of(outputs.SelectMany(output => output.RhythmChanges), 0, 70 * 250),
                new RhythmSpan(HeartRhythm.Noise, 70 * 250, 100 * 250),
            ],
            StayRhythms.Of(StayHistory.Open(ward.Archive, history.Record.Id), new(0, 100)));
    }

    [Fact]
    public async Task Relearning_and_new_limits_are_stored_at_the_position_where_they_acted()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.PlayAsync(10);
        await ward.Ward.RelearnAsync("1", "kim");
        await ward.PlayAsync(5);
        var changes = new LimitChanges(
            new Dictionary<string, double> { ["hr-low-bpm"] = 100 }, new Dictionary<AlarmKind, bool>());
        await ward.Ward.ChangeLimitsAsync("1", changes, "kim");
        var bed = await ward.PlayAsync(30);
        await ward.StoredAsync();

        Assert.Equal(AlarmKind.HrLow, Assert.Single(bed.Alarms).Kind);
        Assert.Equal(2500, Assert.Single(ward.Events<RelearnApplied>(bed.StayId)).Sample);
        Assert.Equal(3750, Assert.Single(ward.Events<LimitsApplied>(bed.StayId)).Sample);
        Assert.Equal("kim", Assert.Single(ward.Events<RelearnOrdered>(bed.StayId)).User);
    }

    [Fact]
    public async Task A_lost_device_raises_an_alarm_is_tried_again_and_may_return_with_another_format()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        var device = ward.Device();
        await ward.PlayAsync(10);
        device.Unplug();
        var lost = await ward.UntilAsync(
            bed => bed.Warnings.Contains("The device gives no signal. Cause: There is no such port."));
        Assert.Equal(
            (BedState.SignalLost, AlarmKind.DeviceLost, null),
            (lost.State, lost.Alarms.Single().Kind, lost.Figures.HeartRateBpm));

        await ward.UntilAsync(() => ward.Restarts("source") >= 8);
        await ward.AdvanceAsync(TimeSpan.FromSeconds(32));
        device.Patient = new Simulator(new SimulationSettings("sinus") { RateHz = 500 });
        device.IsUnplugged = false;

        device.Warning = "The device sends 510 samples a second.";
        var back = await ward.PlayAsync(10);
        await ward.StoredAsync();

        Assert.Equal((BedState.Streaming, 0, device.Warning), (back.State, back.Alarms.Count, back.Warnings.Single()));
        var runs = ward.Events<RunStarted>(back.StayId);
        Assert.Equal(
            [(0, 0, 250, 2), (2501 + (31 * 250), 41.004, 500, 3)],
            runs.Select(r => (r.StartSample, r.StartSeconds, r.Format.Rate.Hertz, r.Format.Leads.Count)));
        Assert.Equal(
            (2500 + (31 * 250), RunEnding.DeviceLost),
            ward.Events<RunEnded>(back.StayId).Select(e => (e.EndSample, e.Ending)).Single());
        Assert.Null(ward.Beats(back.StayId).First(beat => beat.Sample >= runs[1].StartSample).RrMs);
    }

    [Fact]
    public async Task A_bed_that_gets_no_samples_and_no_error_still_raises_an_alarm()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus", "sinus");
        await ward.PlayAsync(5);
        await ward.AdvanceAsync(SignalWatch.MaxStartSilence + WardTick.Interval);

        await ward.UntilAsync(
            () => ward.Ward.Beds.All(bed => bed is { State: BedState.SignalLost, Alarms: [{ Kind: AlarmKind.DeviceLost }] }));
        Assert.Empty((await ward.PlayAsync(1)).Alarms);
    }

    [Fact]
    public async Task An_analysis_that_throws_starts_again_and_disturbs_no_other_bed()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus", "sinus");
        await ward.PlayAsync(10);
        ward.Device().Send(new SignalChunk([new float[10]]));
        await ward.UntilAsync(bed => bed.Alarms is [{ Kind: AlarmKind.DeviceLost }]);
        Assert.Empty((await ward.PlayAsync(10, bed: 2)).Alarms);

        var bed = await ward.PlayAsync(10);
        await ward.StoredAsync();

        Assert.Equal((BedState.Streaming, 0, 1), (bed.State, bed.Alarms.Count, ward.Device().Attempts));
        Assert.Equal(RunEnding.AnalysisFailed, Assert.Single(ward.Events<RunEnded>(bed.StayId)).Ending);
        Assert.Empty(ward.Events<RunEnded>(ward.Bed(2).StayId));
    }

    [Fact]
    public async Task A_viewer_that_stalls_loses_old_frames_and_costs_others_nothing()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        using var stalled = ward.Ward.Subscribe(["1", "no-such-bed"], capacityFrames: 4);
        using var keen = ward.Ward.Subscribe(["1"], capacityFrames: 100);
        var bed = await ward.PlayAsync(30);

        var frames = Drain(keen);
        Assert.Equal(frames.Skip(1).Select(frame => frame.FirstSample), frames.SkipLast(1).Select(frame => frame.EndSample));
        var raw = frames.SelectMany(frame => frame.Leads[0].Raw.ToArray()).ToList();
        Assert.Equal(ward.Device().Sent.Cast<SignalChunk>().SelectMany(chunk => chunk.Leads[0]).Take(raw.Count), raw);
        Assert.Equal(frames[^4..], Drain(stalled));
        Assert.Equal((30, 0), (frames.Count, bed.DroppedSamples));

        static List<LiveFrame> Drain(LiveSubscription subscription)
        {
            subscription.Dispose();
            return [.. subscription.Frames.ReadAllAsync().ToBlockingEnumerable()];
        }
    }
}
