using StreamEcg.Signal;
using StreamEcg.Signal.Classification;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Training.Classes;

/// <summary>Runs each record through the whole classifier with a model that was fitted without its fold.</summary>
internal static class CrossValidation
{
    public static void Report(List<Fold> folds, TextWriter output)
    {
        List<(string Setting, string Record, List<BeatPair> Pairs)> runs = [];
        foreach (var fold in folds)
        {
            var model = new ClassModel(ClassFitter.Fit([.. folds.Except([fold]).SelectMany(other => other.Examples)]));
            foreach (var record in fold.Records)
            {
                runs.Add(($"{record.Database}, both leads", record.Name, Pair(record, model)));
                runs.Add(($"{record.Database}, first lead", record.Name, Pair(record with { Leads = record.Leads[..1] }, model)));
            }
        }

        foreach (var setting in runs.GroupBy(run => run.Setting))
        {
            output.WriteLine(setting.Key);
            foreach (var beatClass in (BeatClass[])[BeatClass.Ventricular, BeatClass.Supraventricular, BeatClass.Fusion])
            {
                output.WriteLine($"  {beatClass.Letter()}  {Count(setting.SelectMany(run => run.Pairs), beatClass)}");
            }

            var worst = setting.Select(run => (run.Record, Tally: Count(run.Pairs, BeatClass.Ventricular)))
                .OrderByDescending(run => run.Tally.Missed + run.Tally.False)
                .Take(6)
                .Select(run => $"{run.Record} {run.Tally.Missed}/{run.Tally.False}");
            output.WriteLine($"  most V errors, missed/false: {string.Join(", ", worst)}");
        }
    }

    private static List<BeatPair> Pair(MarkedSignal record, ClassModel model) => BeatComparison.Pair(
        record.Marks, ClassifierRuns.Analyze(record, signal => new DefaultClassifier(signal, model)), record.Rate);

    public static Tally Count(IEnumerable<BeatPair> pairs, BeatClass beatClass) => pairs.Aggregate(default(Tally), (sum, pair) =>
    {
        var (isWanted, isSaid) = (pair.Reference?.Class == beatClass, pair.Test?.Class == beatClass);
        var isExcused = beatClass == BeatClass.Ventricular && pair.Reference?.MayBeCalledVentricular == true;
        return sum + new Tally(
            isWanted && isSaid ? 1 : 0, isWanted && !isSaid ? 1 : 0, !isWanted && isSaid && !isExcused ? 1 : 0);
    });
}
