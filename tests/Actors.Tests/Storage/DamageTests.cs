using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Events;
using StreamEcg.Storage.History;

namespace StreamEcg.Actors.Tests.Storage;

public class DamageTests
{
    private const int PageBytes = 4096;

    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_damaged_row_costs_its_beats_and_is_reported(Engine engine)
    {
        await using var ward = await TestWard.StartAsync(engine, "sinus");
        var stayId = await StoreMinutesAsync(ward, 1);
        var rows = ward.Archive.ReadEvents(stayId).Where(stored => stored.Event is BeatsRecorded).ToList();
        await ward.StopAsync();
        var garbage = engine == Engine.Sqlite ? "x'FFFFFF'" : "'\\xFFFFFF'";
        ward.Database.Run($"UPDATE journal SET message = {garbage} WHERE sequence_number = {rows[1].SequenceNr}");

        await ward.StartAgainAsync();

        Assert.Contains(ward.Bed().Warnings, warning => warning.StartsWith("1 stored record is", StringComparison.Ordinal));
        Assert.Equal(
            rows.Select(row => row.SequenceNr).Where((_, index) => index != 1),
            ward.Archive.ReadEvents(stayId).Where(stored => stored.Event is BeatsRecorded).Select(row => row.SequenceNr)
                .Take(rows.Count - 1));
        await AssertGoesOnAsync(ward, stayId);
    }

    [Theory, InlineData(0), InlineData(0.5), InlineData(1)]
    public async Task A_damaged_page_costs_its_rows_and_is_reported(double whereInJournal)
    {
        await using var ward = await TestWard.StartAsync(Engine.Sqlite, "sinus");
        var stayId = await StoreMinutesAsync(ward, 6);
        await ward.StopAsync();
        var count = (long)ward.Database.Run("SELECT COUNT(*) FROM journal")!;
        var victim = (byte[])ward.Database.Run(
            $"SELECT message FROM journal WHERE sequence_number = {1 + (long)((count - 1) * whereInJournal)}")!;
        var file = await File.ReadAllBytesAsync(ward.Database.Settings.DatabaseFile);
        file.AsSpan(file.AsSpan().LastIndexOf(victim) / PageBytes * PageBytes, PageBytes).Fill(0xFF);
        await File.WriteAllBytesAsync(ward.Database.Settings.DatabaseFile, file);

        await ward.StartAgainAsync();

        await AssertGoesOnAsync(ward, stayId);
        Assert.Equal("ok", ward.Database.Run("PRAGMA integrity_check"));
        Assert.InRange(ward.Beats(stayId).Count, 300, 500);
        Assert.NotNull(StayHistory.Open(ward.Archive, stayId).Damage);
    }

    private static async Task<string> StoreMinutesAsync(TestWard ward, int minutes)
    {
        for (var part = 0; part < 6 * minutes; part++)
        {
            await ward.PlayAsync(10);
            await ward.StoredAsync();
        }

        return ward.Bed().StayId!;
    }

    private static async Task AssertGoesOnAsync(TestWard ward, string stayId)
    {
        var before = (await ward.StoredAsync()).StoredBeats;
        await ward.PlayAsync(20);
        var after = await ward.StoredAsync();

        Assert.Equal(stayId, after.StayId);
        Assert.InRange(after.StoredBeats - before, 15, 30);
    }
}
