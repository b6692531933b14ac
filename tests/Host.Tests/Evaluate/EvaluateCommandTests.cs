using System.Text.Json.Nodes;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Devices.Simulation;

namespace StreamEcg.Host.Tests.Evaluate;

public sealed class EvaluateCommandTests : IDisposable
{
    private readonly ScratchFolder _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public async Task Json_counts_each_error_by_record_and_in_all()
    {
        var beats = WriteRecord("exact", "atr", truth => truth.Select(beat => new WfdbAnnotation(beat.Sample, 'N')));

        // One true beat loses its mark, and a V mark is added between two others.
        WriteRecord("spoiled", "atr", truth => truth.Where((_, i) => i != 5).Select(beat => new WfdbAnnotation(beat.Sample, 'N'))
            .Append(new WfdbAnnotation((truth[8].Sample + truth[9].Sample) / 2, 'V')));

        var result = await Cli.SucceedAsync("evaluate", _database.Root, "--from", "0", "--detector", "ghasemi", "--json");

        var json = JsonNode.Parse(result.Output)!;
        static (int, int, int) Counts(JsonNode? figures) =>
            ((int)figures!["beats"]!, (int)figures["missed"]!, (int)figures["false"]!);
        Assert.Equal((beats, 0, 0), Counts(json["records"]!["exact"]));
        Assert.Equal((2 * beats, 1, 1), Counts(json["gross"]));
        Assert.Equal(0, (double)json["gross"]!["v_se"]!);
        Assert.Null(json["records"]!["exact"]!["v_se"]);
        Assert.Equal("ghasemi", (string?)json["methods"]!["detector"]);
    }

    [Fact]
    public async Task Bounds_are_judged_by_the_file_that_is_named_after_the_lead()
    {
        WriteRecord("waves", "ii", truth => truth.Skip(1).SkipLast(1).SelectMany(beat => new WfdbAnnotation[]
        {
            new((long)beat.QrsOnset - 25, '('), new(beat.Sample, 'N'), new((long)beat.QrsOffset, ')'),
        }));

        var lines = (await Cli.SucceedAsync("evaluate", _database.Root)).Output.Split('\n');

        // The onsets were marked 100 ms early, and no T wave was marked.
        var gross = lines.Single(line => line.StartsWith("gross", StringComparison.Ordinal))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.StartsWith("Bounds", lines[0]);
        Assert.InRange(double.Parse(gross[1], provider: null), 80, 125);
        Assert.Equal(("100.00", "-"), (gross[3], gross[7]));
    }

    [Fact]
    public async Task P_waves_time_in_fibrillation_and_labelled_strips_are_judged()
    {
        // Each P wave is marked 40 ms before the simulator's, and the second half of a sinus rhythm as fibrillation.
        var waves = WriteRecord("waves", "ii", truth => truth.SelectMany(beat => new WfdbAnnotation[]
        {
            new((long)beat.QrsOnset - 50, '('), new((long)beat.QrsOnset - 30, 'p'), new((long)beat.QrsOnset - 15, ')'),
        }));
        WriteRecord("holter", "atr", _ => [new(0, '+', "(N"), new(2500, '+', "(AFIB")]);
        Array.ForEach(["right", "wrong"], name => WriteRecord(name, "txt", _ => []));
        File.WriteAllLines(_database.PathOf("REFERENCE.csv"), ["record,rhythm", "right,sinus", "wrong,af"]);

        var gross = JsonNode.Parse((await Cli.SucceedAsync("evaluate", _database.Root, "--json")).Output)!["gross"]!;

        double[] Figures(params string[] keys) => [.. keys.Select(key => (double)gross[key]!)];
        Assert.Equal([waves, 100, 100], Figures("p_waves", "p_se", "p_ppv"));
        Assert.InRange((double)gross["p_onset_mean"]!, 25, 55);
        Assert.Equal([10, 0], Figures("af_marked_s", "af_se"));
        Assert.Equal([2, 100, 0], Figures("strips", "strip_sinus_se", "strip_af_f1"));
    }

    [Fact]
    public async Task A_bad_record_is_named_and_the_rest_are_still_judged()
    {
        Array.ForEach(["bad", "good"], name => WriteRecord(
            name, "atr", truth => truth.Select(beat => new WfdbAnnotation(beat.Sample, 'N'))));
        WriteRecord("unmarked", "txt", _ => []);
        File.Delete(_database.PathOf("bad.dat"));

        var result = await Cli.RunAsync("evaluate", _database.Root);

        Assert.Equal(1, result.Status);
        Assert.Contains("\ngood ", result.Output);
        Assert.Contains("not in these figures: bad", result.Output);
        Assert.Contains("lack of annotations: unmarked", result.Errors);
        Assert.Contains("--from 0", result.Errors);
    }

    [Theory]
    [InlineData("absent", "--json", "There is no folder")]
    [InlineData("", "--json", "--beat-marks or --bound-marks")]
    [InlineData("", "--record=other", "has no record 'other'")]
    [InlineData("", "--beat-marks=art", "ends in 'art'")]
    public async Task Without_anything_to_judge_the_cause_is_named(string folder, string option, string message)
    {
        WriteRecord("record", "qrs", _ => []);

        var result = await Cli.RunAsync("evaluate", _database.PathOf(folder), option);

        Assert.Equal((1, ""), (result.Status, result.Output));
        Assert.Contains(message, result.Errors);
    }

    private int WriteRecord(string name, string annotator, Func<List<TrueBeat>, IEnumerable<WfdbAnnotation>> marks)
    {
        var (simulator, truth) =
            (new Simulator(new SimulationSettings("sinus") { RateHz = 250, Leads = ["II"] }), new SimulationTruth());
        using var record = new WfdbRecordWriter(_database.PathOf(name), simulator.Format);
        record.Write(simulator.Read(5000, truth));
        record.Complete(null);
        using var annotations = new WfdbAnnotationWriter(File.Create(_database.PathOf($"{name}.{annotator}")));
        foreach (var mark in marks(truth.Beats).OrderBy(mark => mark.Sample))
        {
            annotations.Write(mark);
        }

        return truth.Beats.Count;
    }
}
