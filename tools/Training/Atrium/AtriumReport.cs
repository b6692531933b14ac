using System.CommandLine;
using StreamEcg.Signal;
using StreamEcg.Signal.Naming;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Training.Atrium;

/// <summary>Scores every patient with the wave and rhythm networks of the fold that left that patient out.</summary>
internal static class AtriumReport
{
    public static Command Command()
    {
        var folder = new FoldOptions().Folder;
        var command = new Command("atrium", "Prints the cross-validated figures of P waves and rhythms.") { folder };
        command.SetAction(parsed => Print(parsed.GetRequiredValue(folder)));
        return command;
    }

    private static void Print(string folder)
    {
        var records = AtrialRecords.All();
        var networks = AtrialFold.All(folder)
            .ConvertAll(fold => (Waves: fold.Load(WaveTraining.Weights), Rhythms: fold.Load(RhythmTraining.Weights)));
        RecordRun Run(AtrialRecord record, string leads) => ReferenceRuns.Analyze(record.Path, leads, format => new(format)
        {
            WaveNetwork = networks[record.FoldAmong(AtrialFold.Count)].Waves,
            RhythmScorer = RhythmNamer.ScorerOf(networks[record.FoldAmong(AtrialFold.Count)].Rhythms),
        });
        void Report(string database, string leads, Func<List<RecordRun>, object> score)
        {
            var runs = records.FindAll(record => record.Database == database).ConvertAll(record => Run(record, leads));
            Console.WriteLine($"{database}, {(leads == ReferenceRuns.AllLeads ? "all leads" : $"lead {leads}")}: {score(runs)}");
            Console.WriteLine($"    minutes: {Minutes(runs)}");
        }

        Report("ludb", "ii", runs => runs.ScorePWaves("ii"));
        Report("ludb", ReferenceRuns.AllLeads, runs => runs.ScorePWaves("ii"));
        Report("chapman", ReferenceRuns.AllLeads, runs => runs.ScoreStrips("chapman"));
        Report("challenge-2017", ReferenceRuns.AllLeads, runs => AsInChallenge(runs.ScoreStrips("challenge-2017")));
        Report("cpsc2021", ReferenceRuns.AllLeads, runs => runs.ScoreAfTime());
        Report("mitdb", ReferenceRuns.AllLeads, runs => runs.ScoreAfTime());
        Report("svdb", ReferenceRuns.AllLeads, runs => runs.ScoreBeats().Qrs);
    }

    // The records here are enriched with AF and noise. The counts are those of the Challenge's 5,977 recordings of 30 s.
    private static string AsInChallenge(StripScore score)
    {
        const int AfStrips = 504, SinusStrips = 3695, OtherStrips = 1655, NoisyStrips = 123;
        double NamedAf(HeartRhythm? label, int strips) =>
            strips * score.Strips.Where(strip => strip.Label == label).Average(strip => strip.Named.IsAfOrFlutter() ? 1.0 : 0);
        var found = NamedAf(HeartRhythm.Af, AfStrips);
        var wrong = NamedAf(HeartRhythm.Sinus, SinusStrips) + NamedAf(null, OtherStrips)
            + NamedAf(HeartRhythm.Noise, NoisyStrips);
        return FormattableString.Invariant($"{score}; in the Challenge's mix, F1 {200 * found / (AfStrips + found + wrong):F1}%");
    }

    private static string Minutes(List<RecordRun> runs) => string.Join(", ", runs
        .SelectMany(run => run.Rhythms
            .Select(span => (span.Rhythm, Seconds: run.Rate.ToSeconds(span.EndSample - span.StartSample))))
        .GroupBy(span => span.Rhythm, span => span.Seconds)
        .OrderBy(rhythm => rhythm.Key)
        .Select(rhythm => FormattableString.Invariant($"{rhythm.Key.Name()} {rhythm.Sum() / 60:F1}")));
}
