using System.Text;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Actors.Tests.Wards;

public class StayTests
{
    private static readonly Patient First = new("Zoë O'Neil <b>; DROP TABLE stay", "A-17");
    private static readonly Patient Second = new("Second Patient");

    private static readonly LimitChanges AfOff =
        new(new Dictionary<string, double>(), new Dictionary<AlarmKind, bool> { [AlarmKind.Af] = false });

    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_history_follows_its_patient_and_holds_no_one_elses_signal(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus", "paced");
        var unnamed = await ward.PlayAsync(4);
        await ward.PlayAsync(4, bed: 2);
        var stayId = (await ward.Ward.AdmitAsync("1", First, keepHistory: false, "kim")).Bed.StayId;
        await ward.Ward.ChangeLimitsAsync("1", AfOff, "kim");
        await ward.PlayAsync(10);
        var moved = await ward.Ward.TransferAsync("1", "2", "lee");
        await ward.PlayAsync(3);
        await ward.PlayAsync(10, bed: 2);

        Assert.Equal((true, "2", stayId, First), (moved.IsStored, moved.Bed.Id, moved.Bed.StayId, moved.Bed.Patient));
        Assert.Equal([AlarmKind.Af], moved.Bed.Limits.Off);
        Assert.Equal((null, AlarmLimits.Ccu), (ward.Bed(1).Patient, ward.Bed(1).Limits));

        var emptied = (await ward.Ward.DischargeAsync("2", "sam")).Bed;
        await ward.PlayAsync(3, bed: 2);
        await ward.RestartAsync();

        Assert.Equal((null, AlarmLimits.Ccu, emptied.StayId), (ward.Bed(2).Patient, ward.Bed(2).Limits, ward.Bed(2).StayId));
        Assert.Equal([.. Sent(1, 4..14), .. Sent(2, 4..14)], Stored(stayId));
        Assert.Equal(Sent(1, ..4), Stored(unnamed.StayId));
        Assert.Equal(Sent(1, 14..), Stored(ward.Bed(1).StayId));
        Assert.Equal(Sent(2, 14..), Stored(emptied.StayId));
        var stay = ward.Archive.FindStay(stayId!)!;
        Assert.Equal(
            (First, "2", "kim", "lee", "sam"),
            (stay.Patient, stay.BedId, stay.Admitted!.User, stay.Transferred!.User, stay.Discharged!.User));
        Assert.Equal(
            ["BedEntered", "PatientAdmitted", "PatientTransferred", "BedEntered", "PatientDischarged"],
            ward.Events<StayEvent>(stayId)
                .Where(e => e is BedEntered or PatientAdmitted or PatientTransferred or PatientDischarged)
                .Select(e => e.GetType().Name));

        List<float> Sent(int bed, Range seconds) =>
            [.. ward.Device(bed).Sent[seconds].Cast<Signal.SignalChunk>().SelectMany(chunk => chunk.Leads[0])];
        List<float> Stored(string? id) => [.. ward.Archive.ReadWaveform(id!).SelectMany(block => block.Leads[0])];
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task Changes_that_do_not_fit_are_refused_and_change_nothing(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus", "sinus", "sinus");
        var unnamedId = ward.Bed().StayId;
        Assert.Equal(unnamedId, (await ward.Ward.AdmitAsync("1", First, keepHistory: true, "kim")).Bed.StayId);
        await ward.Ward.AdmitAsync("2", Second, keepHistory: false, "kim");
        var before = ward.Archive.ListStays();
        var (facade, noSwitches) = (ward.Ward, new Dictionary<AlarmKind, bool>());

        await Refused(RefusalKind.Conflict, facade.AdmitAsync("1", Second, keepHistory: false, "kim"));
        await Refused(RefusalKind.Conflict, facade.TransferAsync("1", "2", "kim"));
        await Refused(RefusalKind.Conflict, facade.EraseAsync(unnamedId!, "kim"));
        await Refused(RefusalKind.Conflict, facade.RelearnAsync("1", "kim"));
        await Refused(RefusalKind.Invalid, facade.TransferAsync("1", "1", "kim"));
        await Refused(RefusalKind.Invalid, facade.AdmitAsync("3", new Patient("  "), keepHistory: false, "kim"));
        await Refused(RefusalKind.Invalid, facade.AdmitAsync("3", new Patient("a\0b"), keepHistory: false, "kim"));
        await Refused(RefusalKind.Invalid, facade.AdmitAsync("3", new Patient(new string('x', 201)), keepHistory: false, "kim"));
        await Refused(RefusalKind.Invalid, facade.SetSourceAsync("3", "sim:no-such-scenario", "kim"));
        await Refused(
            RefusalKind.Invalid,
            facade.ChangeLimitsAsync("3", new(new Dictionary<string, double> { ["x"] = 1 }, noSwitches), "kim"));
        await Refused(RefusalKind.NotFound, facade.DischargeAsync("9", "kim"));
        await Refused(RefusalKind.NotFound, facade.TransferAsync("9", "3", "kim"));
        await Refused(RefusalKind.NotFound, facade.AcknowledgeAsync("no-such-alarm", "kim"));
        await Refused(RefusalKind.NotFound, facade.EraseAsync("no-such-stay", "kim"));

        Assert.Equal(before, ward.Archive.ListStays());

        static async Task Refused(RefusalKind kind, Task change) =>
            Assert.Equal(kind, (await Assert.ThrowsAsync<RefusedException>(() => change)).Kind);
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task Erasing_leaves_only_the_record_that_it_was_done(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "asystole", "sinus");
        var stayId = (await ward.Ward.AdmitAsync("1", First, keepHistory: false, "kim")).Bed.StayId!;
        await ward.PlayAsync(70);
        await ward.PlayAsync(10, bed: 2);
        await ward.Ward.DischargeAsync("1", "kim");
        ward.Database.Run($"""
            INSERT INTO journal (created, deleted, persistence_id, sequence_number, message)
            VALUES (0, false, 'stay-{stayId}/part', 1, '')
            """);
        var other = await ward.StoredAsync(bed: 2);

        var erased = await ward.Ward.EraseAsync(stayId, "sam");

        Assert.Equal((null, new Signature("sam", ward.Time.GetUtcNow())), (erased.Patient, erased.Erased));
        Assert.Equal(erased, ward.Archive.FindStay(stayId));
        Assert.Equal(0L, ward.Database.Run($"SELECT COUNT(*) FROM journal WHERE persistence_id LIKE '%{stayId}%'"));
        Assert.All(
            ["waveform", "minute_summary", "strip", "stay_progress"],
            table => Assert.Equal(0L, ward.Database.Run($"SELECT COUNT(*) FROM {table} WHERE stay_id = '{stayId}'")));
        Assert.Equal(other.StoredBeats, ward.Beats(other.StayId).Count);
        await ward.StopAsync();
        Assert.All(
            Directory.GetFiles(ward.Database.Settings.DataFolder),
            file => Assert.Equal(-1, File.ReadAllBytes(file).AsSpan().IndexOf(Encoding.UTF8.GetBytes(First.Name))));
    }

    [Fact]
    public async Task A_bed_follows_a_change_whose_word_never_reached_it()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus", "sinus");
        var stayId = (await ward.Ward.AdmitAsync("1", First, keepHistory: false, "kim")).Bed.StayId;
        ward.Services.Store.Directory.Transfer("1", "2", "kim");

        await ward.UntilAsync(() => ward.Bed(2).StayId == stayId && ward.Bed(1).Patient is null);
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_source_that_was_set_holds_until_the_settings_name_another(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus");
        var stayId = (await ward.PlayAsync(5)).StayId;
        await ward.Ward.SetSourceAsync("1", ward.Plug(2, "paced"), "admin");
        ward.Device(2).SendSeconds(5);
        await ward.UntilAsync(bed => bed is { Run.Source: "tcp://2", Samples: 2500 });
        await ward.RestartAsync();

        Assert.Equal(("tcp://2", stayId), (ward.Bed().Source, ward.Bed().StayId));
        Assert.Equal("admin", Assert.Single(ward.Events<SourceChanged>(stayId)).User);
        Assert.Equal(RunEnding.SourceChanged, ward.Events<RunEnded>(stayId)[0].Ending);
        await ward.StopAsync();
        await ward.StartAgainAsync(ward.Plug(3, "sinus"));
        Assert.Equal("tcp://3", ward.Bed().Source);
    }
}
