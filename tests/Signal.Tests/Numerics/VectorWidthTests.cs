using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;
using System.Text;
using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Averaging;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal.Tests.Numerics;

/// <summary>The runtime chooses its instructions as it starts, so each choice needs a process of its own.</summary>
public class VectorWidthTests
{
    private const double Seconds = 45;

    // Only there so that a hang fails the test instead of the whole run.
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    private static readonly Lazy<string[]> Expected = new(() => [.. Digests()]);

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "AVX-512: False")]
    [InlineData("DOTNET_EnableAVX2", "AVX2: False")]
    public async Task Every_bit_of_every_result_is_the_same_on_narrower_vectors(string switchedOff, string confirmation)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(VectorWidthTests).Assembly.Location])
        {
            RedirectStandardOutput = true,
            Environment = { [switchedOff] = "0" },
        };
        using var child = Process.Start(start)!;
        try
        {
            var lines = (await child.StandardOutput.ReadToEndAsync().WaitAsync(TimeLimit)).TrimEnd().Split(Environment.NewLine);

            Assert.Contains(confirmation, lines[0], StringComparison.Ordinal);
            Assert.Equal(Expected.Value, lines[1..]);
        }
        finally
        {
            child.Kill();
        }
    }

    private static void Main()
    {
        Console.WriteLine($"AVX-512: {Avx512F.IsSupported}, AVX2: {Avx2.IsSupported}");
        foreach (var digest in Digests())
        {
            Console.WriteLine(digest);
        }
    }

    // Between them these run every method, and the rates give every kernel a ragged end.
    private static IEnumerable<string> Digests()
    {
        var papers = new AnalysisMethods { Qrs = "pindor", Qt = "ghasemi", Classifier = "josko", LatePotentials = "romero" };
        yield return Digest(new("pvc") { RateHz = 360, Leads = ["II"], NoiseScale = 4 }, new());
        yield return Digest(new("paced") { RateHz = 997 }, new());
        yield return Digest(new("vf") { RateHz = 128, MainsHz = 60 }, new());
        yield return Digest(new("late-potentials") { RateHz = 1000, Leads = ["X", "Y", "Z"] }, new());
        yield return Digest(new("pvc") { RateHz = 1000, Leads = ["II"] }, papers with { Detector = "pindor" });
        yield return Digest(new("af") { RateHz = 360, Leads = ["II"] }, papers with { Detector = "rizzi" });
        yield return Digest(new("vt") { RateHz = 250, Leads = ["II"] }, papers with { Detector = "ghasemi" });
    }

    private static string Digest(SimulationSettings simulation, AnalysisMethods methods)
    {
        var simulator = new Simulator(simulation);
        var settings = new AnalysisSettings(simulator.Format, methods, AlarmLimits.Ccu);
        var outputs = Analysis.Run(settings, simulator.ReadSeconds(Seconds)).ToList();
        var averager = new SignalAverager(simulator.Format);
        outputs.ForEach(averager.Add);

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var lead in outputs.SelectMany(output => output.Leads))
        {
            hash.AppendData(MemoryMarshal.AsBytes(lead.Clean.Span));
            hash.AppendData(MemoryMarshal.AsBytes(lead.Monitor.Span));
        }

        var traces = Convert.ToHexString(hash.GetHashAndReset());
        hash.AppendData(Encoding.UTF8.GetBytes($"{string.Concat(ResultText.BeatsAndAlarms(outputs))}{averager.Result()}"));
        var beats = outputs.Sum(output => output.Beats.Count);
        Assert.NotEqual(0, beats);
        var results = Convert.ToHexString(hash.GetHashAndReset());
        return $"{simulation.Scenario.Name}: {beats} beats, traces {traces}, results {results}";
    }
}
