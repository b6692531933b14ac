using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;

namespace StreamEcg.Actors.Tests.Wards;

public class PatientIdentityTests
{
    private static readonly Patient Ada = new("Ada Lovelase", "Ø-17a");

    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_correction_changes_only_what_it_names_and_the_stay_goes_on(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus");
        var stayId = (await ward.Ward.AdmitAsync("1", Ada, keepHistory: false, "kim")).Bed.StayId;

        Assert.Equal(new Patient("Ada Lovelace", "Ø-17a"), await CorrectAsync(new(Name: " Ada Lovelace ")));
        Assert.Equal(new Patient("Ada Lovelace", "Ø-17A"), await CorrectAsync(new(RecordNumber: "Ø-17A", StayId: stayId)));
        Assert.Equal(new Patient("Ada Lovelace"), await CorrectAsync(new(RecordNumber: "")));
        await ward.RestartAsync();

        Assert.Equal((stayId, new Patient("Ada Lovelace")), (ward.Bed().StayId, ward.Bed().Patient));

        async Task<Patient?> CorrectAsync(PatientCorrection correction) =>
            (await ward.Ward.CorrectPatientAsync("1", correction)).Bed.Patient;
    }

    [Fact]
    public async Task A_correction_that_does_not_fit_is_refused()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus", "sinus");
        var earlierStayId = ward.Bed().StayId;
        await ward.Ward.AdmitAsync("1", Ada, keepHistory: false, "kim");

        await RefusedAsync(RefusalKind.Invalid, ward.Ward.CorrectPatientAsync("1", new(Name: " ")));
        await RefusedAsync(RefusalKind.Invalid, ward.Ward.CorrectPatientAsync("1", new(RecordNumber: "a\0b")));
        await RefusedAsync(RefusalKind.Conflict, ward.Ward.CorrectPatientAsync("1", new("Bo", StayId: earlierStayId)));
        await RefusedAsync(RefusalKind.Conflict, ward.Ward.CorrectPatientAsync("2", new("Bo")));
        await RefusedAsync(RefusalKind.NotFound, ward.Ward.CorrectPatientAsync("9", new("Bo")));

        Assert.Equal(Ada, Assert.Single(ward.Archive.ListStays(), stay => stay.Patient is not null).Patient);
    }

    [Fact]
    public async Task A_bed_follows_a_correction_whose_word_never_reached_it()
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        await ward.Ward.AdmitAsync("1", Ada, keepHistory: false, "kim");

        ward.Services.Store.Directory.Correct("1", new("Ada Lovelace"));

        await ward.UntilAsync(bed => bed.Patient?.Name == "Ada Lovelace");
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_record_number_is_in_one_bed_at_a_time(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus", "sinus", "sinus");
        await ward.Ward.AdmitAsync("1", Ada, keepHistory: false, "kim");
        await ward.Ward.AdmitAsync("2", new Patient("Bo"), keepHistory: false, "kim");
        var before = ward.Archive.ListStays();

        string[] reasons =
        [
            await RefusedAsync(RefusalKind.Conflict, ward.Ward.AdmitAsync("3", new("Cy", " ø-17A "), keepHistory: false, "kim")),
            await RefusedAsync(RefusalKind.Conflict, ward.Ward.CorrectPatientAsync("2", new(RecordNumber: "ø-17A "))),
        ];

        Assert.All(reasons, reason => Assert.StartsWith("The patient in bed 1 has that record number.", reason));
        Assert.Equal(before, ward.Archive.ListStays());
        await ward.Ward.DischargeAsync("1", "kim");
        Assert.Equal(Ada, (await ward.Ward.AdmitAsync("3", Ada, keepHistory: false, "kim")).Bed.Patient);
    }

    [Theory, OnSqlite, OnPostgreSql]
    public async Task Of_admissions_of_one_number_at_the_same_moment_one_succeeds(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus", "sinus", "sinus");

        var failures = await Task.WhenAll(ward.Ward.Beds.Select(
            bed => Record.ExceptionAsync(() => ward.Ward.AdmitAsync(bed.Id, Ada, keepHistory: false, "kim"))));

        Assert.Equal(2, failures.Count(failure => failure is RefusedException { Kind: RefusalKind.Conflict }));
        Assert.Single(ward.Archive.ListStays(), stay => stay.Patient is not null);
    }

    private static async Task<string> RefusedAsync(RefusalKind kind, Task change)
    {
        var refusal = await Assert.ThrowsAsync<RefusedException>(() => change);
        Assert.Equal(kind, refusal.Kind);
        return refusal.Message;
    }
}
