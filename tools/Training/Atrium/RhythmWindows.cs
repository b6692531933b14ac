using StreamEcg.Signal;
using StreamEcg.Signal.Atrium;
using StreamEcg.Signal.Learning;
using StreamEcg.Signal.Pipeline;
using static StreamEcg.Signal.HeartRhythm;

namespace StreamEcg.Training.Atrium;

/// <summary>The features of the windows that one run over a record has in one rhythm.</summary>
internal sealed record RhythmWindows(string Database, HeartRhythm? Rhythm, int Fold, List<float[]> Features)
{
    public const string Composed = "composed";

    private const double ComposedSeconds = 26;
    private const int ComposedOfEach = 70;

    private static readonly HeartRhythm[] Scripts =
    [
        Sinus, Sinus, Sinus, Sinus, AvBlock2, AvBlock2, AvBlock2, AvBlock2, AvBlock3, AvBlock3, Junctional, Idioventricular, Svt,
        Vt, Af, Flutter, Flutter,
    ];

    /// <summary>
    /// Analyses one fold's patients with the wave network that has not seen them, so that its odds are as sure as on a new one.
    /// </summary>
    public static List<RhythmWindows> Of(int fold, List<AtrialRecord> records, Network waves)
    {
        var random = new Random(fold);
        List<RhythmWindows> found = [];
        foreach (var record in records.Where(record => record.Database != "qtdb"))
        {
            foreach (var leads in LeadsOf(record, random))
            {
                List<(double Middle, float[] Features)> windows = [];
                ReferenceRuns.Analyze(record.Path, leads, format => Watching(format, waves, windows));
                found.AddRange(windows.Where(window => record.SpanAt(window.Middle) is { } span
                        && (span.Rhythm != Unknown || record.Database == AtrialRecords.IntensiveCare))
                    .GroupBy(window => record.SpanAt(window.Middle)!.Value.Rhythm, window => window.Features)
                    .Select(rhythm => new RhythmWindows(record.Database, rhythm.Key, fold, [.. rhythm])));
            }
        }

        var corpus = new WaveCorpus(records.Where(record => record.Database is "ludb" or "mitdb"));
        for (var i = 0; i < ComposedOfEach * Scripts.Length; i++)
        {
            var script = new HeartScript(random, Scripts[i % Scripts.Length], ComposedSeconds, isBlockRare: random.Chance(0.5));
            found.Add(new(Composed, script.Rhythm, fold, Play(script, corpus, waves, random)));
        }

        return found.FindAll(windows => windows.Features.Count > 0);
    }

    // A bed may have any number of leads.
    private static string[] LeadsOf(AtrialRecord record, Random random) => record.Database switch
    {
        "chapman" or "ludb" => [ReferenceRuns.AllLeads, "1", $"{random.Next(6)},{random.Next(6, 12)}"],
        "mitdb" or "cpsc2021" or "nstdb" => [ReferenceRuns.AllLeads, $"{random.Next(2)}"],
        _ => [ReferenceRuns.AllLeads],
    };

    private static List<float[]> Play(HeartScript script, WaveCorpus corpus, Network waves, Random random)
    {
        var leads = new float[random.OneOf([1, 1, 2, 3])][];
        foreach (ref var lead in leads.AsSpan())
        {
            var millivolts = (float)random.Factor(0.6, 2.5);
            lead = Array.ConvertAll(corpus.Composer.Play(script, random).Points, point => point * millivolts);
            corpus.AddArtifact(lead, random, millivolts * random.Factor(0.002, leads.Length > 1 ? 0.2 : 0.08));
            WaveCorpus.AddHiss(lead, random, millivolts * random.Factor(0.003, 0.02));
        }

        var format = new SignalFormat(
            new SampleRate(WaveFrames.PointHertz), [.. leads.Select((_, lead) => new LeadInfo($"{lead}"))]);
        List<(double Middle, float[] Features)> windows = [];
        _ = Analysis.Run(Watching(format, waves, windows), [new SignalChunk(leads)]).Count();

        // A window shows a second-degree block only if a blocked P wave lies well inside it.
        const double ReachSeconds = 4;
        return windows.Where(window => script.Rhythm != AvBlock2
                || script.Blocked.Exists(time => time > 1 && Math.Abs(time - window.Middle) < ReachSeconds))
            .Select(window => window.Features)
            .ToList();
    }

    private static AnalysisSettings Watching(SignalFormat format, Network waves, List<(double, float[])> windows) => new(format)
    {
        WaveNetwork = waves,
        RhythmScorer = (features, from, to, logits) =>
        {
            windows.Add(((from + to) / 2, features.ToArray()));
            logits.Clear();
        },
    };
}
