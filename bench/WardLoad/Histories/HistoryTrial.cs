using StreamEcg.WardLoad.Beds;

namespace StreamEcg.WardLoad.Histories;

/// <summary>Times what reads a long history: the replay of one stay, and a restart with all of them open.</summary>
internal static class HistoryTrial
{
    private const double MostReplaySecondsPerDay = 2;
    private const double MostRestartSeconds = 10;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    public static async Task<bool> RunAsync(string program, HistorySize size, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        using var ward = new PlayedWard(size.Stays);
        var data = folder.PathOf("data");
        var (stays, beats) = await FillAsync(data, ward.Sources, size, cancellation);
        var megabytes = new DirectoryInfo(data).GetFiles().Sum(file => file.Length) / MeasuredProcess.BytesPerMegabyte;
        Verdicts.Note($"{size.Stays} stays of {size.Hours} h and {beats} beats each take {megabytes:F0} MB.");

        var verdicts = new Verdicts();
        var replay = await MeasuredProcess.RunAsync(
            program, ["replay", stays[0], "--data", data, "--out", folder.Root], cancellation);
        var rows = File.ReadLines(folder.PathOf($"{stays[0]}.beats.csv")).LongCount() - 1;
        verdicts.Judge(
            rows == beats && replay.Seconds < MostReplaySecondsPerDay * Math.Max(1, size.Hours / (double)TimeSpan.HoursPerDay),
            $"Replay of {rows} beats: {replay}.");

        using var server = new MeasuredServer(program, data, ward.Sources);
        var beds = await server.WaitForEveryBedAsync(bed => bed.State == "streaming", TimeLimit, cancellation);
        var restart = server.Process.Measure();
        var resumed = beds.Where((bed, i) => bed.Stay == stays[i] && bed.StoredBeats >= beats).Count();
        verdicts.Judge(
            resumed == size.Stays && restart.Seconds <= MostRestartSeconds,
            $"Restart until {resumed} stays stream again: {restart}.");
        await server.WaitForEveryBedAsync(bed => bed.StoredBeats > beats, TimeLimit, cancellation);
        Verdicts.Note($"Every stay has stored new beats {server.Process.Measure().Seconds:F1} s after the start.");
        return verdicts.AreAllMet;
    }

    private static async Task<(string[] Stays, long Beats)> FillAsync(
        string data, string[] sources, HistorySize size, CancellationToken cancellation)
    {
        using var filler = new HistoryFiller(data);
        return await filler.FillAsync(sources, size, cancellation);
    }
}
