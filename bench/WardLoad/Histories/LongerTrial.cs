using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Signal;

namespace StreamEcg.WardLoad.Histories;

/// <summary>Checks that time grows no faster than a record or a stay, and memory not at all.</summary>
internal static class LongerTrial
{
    private const int Factor = 10;
    private const double MostTimeRatio = 11;

    // The same memory, but for what the compiler and the collector's timing add.
    private const double MostMemoryRatio = 1.1;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(30);

    public static async Task<bool> RunAsync(string program, int hours, CancellationToken cancellation)
    {
        SignalChunk[] chunks = [.. PatientSignals.Chunks(PatientSignals.Load(1)[0], IRecording.DefaultChunkSamples)];
        var shorter = await MeasureAsync(program, chunks, hours, cancellation);
        var longer = await MeasureAsync(program, chunks, Factor * hours, cancellation);
        var verdicts = new Verdicts();
        foreach (var ((work, once), (_, tenfold)) in shorter.Zip(longer))
        {
            var (time, memory) = (tenfold.Seconds / once.Seconds, tenfold.PeakMegabytes / once.PeakMegabytes);
            verdicts.Judge(
                time <= MostTimeRatio && memory <= MostMemoryRatio,
                $"{work}: {hours} h in {once}; {Factor * hours} h in {tenfold}. Time × {time:F1}, memory × {memory:F2}.");
        }

        return verdicts.AreAllMet;
    }

    private static async Task<(string Work, Usage Usage)[]> MeasureAsync(
        string program, SignalChunk[] chunks, int hours, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        var (record, data) = (folder.PathOf("record"), folder.PathOf("data"));
        WriteRepeated(record, chunks, hours);
        var analyze = await MeasuredProcess.RunAsync(program, ["analyze", record, "--out", folder.Root], cancellation);

        using var server = new MeasuredServer(program, data, [$"file:{record}.hea?speed=max"]);
        var beds = await server.WaitForEveryBedAsync(bed => bed.State == "ended", TimeLimit, cancellation);
        var serve = server.Process.Measure();
        await server.Process.StopAsync(cancellation);

        var replay = await MeasuredProcess.RunAsync(
            program, ["replay", beds[0].Stay!, "--data", data, "--out", folder.Root], cancellation);
        return [("analyze", analyze), ("serve", serve), ("replay", replay)];
    }

    private static void WriteRepeated(string path, SignalChunk[] chunks, int hours)
    {
        using var writer = new WfdbRecordWriter(path, PatientSignals.Format);
        while (writer.Position < hours * TimeSpan.SecondsPerHour * PatientSignals.RateHz)
        {
            Array.ForEach(chunks, writer.Write);
        }

        writer.Complete();
    }
}
