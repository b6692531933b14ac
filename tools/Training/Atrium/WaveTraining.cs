using System.CommandLine;
using StreamEcg.Signal.Atrium;
using StreamEcg.Signal.Learning;
using StreamEcg.Training.Learning;

namespace StreamEcg.Training.Atrium;

/// <summary>Fits the network that tells P waves, QRS complexes, fibrillating atria and noise apart in one lead.</summary>
internal static class WaveTraining
{
    public const string Weights = "Atrium/waves.bin";

    private const int Channels = 32;

    public static Command Command()
    {
        var steps = new Option<int>("--steps") { Description = "Fewer give a quick trial.", DefaultValueFactory = _ => 24_000 };
        var fold = new FoldOptions();
        var command = new Command("waves", "Fits the network that finds P waves. Run `rhythms` after it.") { steps };
        fold.AddTo(command);
        command.SetAction(parsed =>
        {
            var chosen = fold.Read(parsed);
            var corpus = new WaveCorpus(AtrialRecords.All().Where(chosen.IsFitted));
            chosen.Save(Fit(corpus, parsed.GetValue(steps)), Weights);
        });
        return command;
    }

    // It sees 0.58 s ahead, which is in time for the decision on a beat, and 3.6 s back, which holds a beat at 18/min.
    private static Network Fit(WaveCorpus corpus, int steps)
    {
        var network = new Network(
            WaveExamples.Frames,
            WaveFrames.Channels,
            Layer.Convolution(Channels, 5),
            Layer.Residual(Channels, 3),
            Layer.Residual(Channels, 3, dilation: 2),
            Layer.Residual(Channels, 3, dilation: 4),
            Layer.Residual(Channels, 3, dilation: 8),
            Layer.Residual(Channels, 3, dilation: 15) with { LooksOnlyBack = true },
            Layer.Residual(Channels, 3, dilation: 33) with { LooksOnlyBack = true },
            Layer.Residual(Channels, 3),
            Layer.Convolution(WaveOdds.Count, 1));
        var (examples, loss) = (new WaveExamples(corpus), new WaveLoss());
        return Trainer.Fit(network, new Schedule(steps, BatchSize: 12, LearningRate: 4e-3f, WeightDecay: 0.05f), (random, pass) =>
        {
            var example = examples.Draw(random, pass.Input);
            return loss.Learn(example, pass.Forward(), pass.Gradient);
        });
    }
}
