using System.Numerics.Tensors;
using StreamEcg.Signal.Learning;
using StreamEcg.Signal.Measurement;
using StreamEcg.Training.Learning;

namespace StreamEcg.Training.Measurement;

/// <summary>
/// Fits the two networks. An example is drawn by source, then by record, so that a record with many marks counts no more.
/// </summary>
internal sealed class WaveFitting(IReadOnlyList<List<MarkedBeat>> ludb, IReadOnlyList<List<MarkedBeat>> qtdb)
{
    // The rest is ludb. Chosen by cross-validation.
    private const double SyntheticShare = 0.13;
    private const double SimulatedShare = 0.17;
    private const double QtdbShare = 0.28;

    private const int SyntheticCount = 12_000;
    private const int Width = 32;

    // A cardiologist's mark is taken as a bell of this many points; an exact mark is only shared between its two neighbours.
    private const double MarkSpreadPoints = 0.9;
    private const double ExactSpreadPoints = 0.45;

    private static readonly List<MarkedBeat> Synthetic = DrawSynthetic();
    private static readonly List<MarkedBeat> Simulated = SimulatedBeats.Draw(new Random(1));

    private static readonly Schedule Schedule = new(Steps: 24_000, BatchSize: 32, LearningRate: 4e-3f, WeightDecay: 0.25f);

    public Network FitQrs() => Fit(WaveView.Qrs, WaveMark.Onset, WaveMark.Offset);

    public Network FitTWave() => Fit(WaveView.TWave, WaveMark.TEnd);

    private static List<MarkedBeat> DrawSynthetic()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, SyntheticCount).Select(_ => SyntheticBeats.Draw(random))];
    }

    // The dilations let every step see the whole window.
    private static Network Untrained(int marks) => new(
        WaveView.Steps,
        WaveView.Channels,
        Layer.Convolution(Width, 3),
        Layer.Residual(Width, 3),
        Layer.Residual(Width, 3, dilation: 2),
        Layer.Residual(Width, 3, dilation: 4),
        Layer.Residual(Width, 3, dilation: 8),
        Layer.Residual(Width, 3, dilation: 3),
        Layer.Residual(Width, 3),
        Layer.Convolution(marks * WaveView.PointsPerStep, 1));

    private static float MarkLoss(Pass pass, float[] output, int mark, double position, double spread)
    {
        Span<float> logits = stackalloc float[WaveView.Points], targets = stackalloc float[WaveView.Points];
        Span<float> gradient = stackalloc float[WaveView.Points];
        var (marks, sum) = (output.Length / WaveView.Points, 0f);
        for (var point = 0; point < WaveView.Points; point++)
        {
            logits[point] = output[MarkOdds.OutputIndex(point, mark, marks)];
            var distance = (point - position) / spread;
            sum += targets[point] = Math.Abs(distance) < 3 ? (float)Math.Exp(-distance * distance / 2) : 0;
        }

        TensorPrimitives.Divide(targets, sum, targets);
        var loss = Losses.Distribution(logits, targets, gradient);
        for (var point = 0; point < WaveView.Points; point++)
        {
            pass.Gradient[MarkOdds.OutputIndex(point, mark, marks)] = gradient[point];
        }

        return loss;
    }

    private Network Fit(WaveView view, params WaveMark[] marks)
    {
        var varied = new VariedBeat(view);
        bool IsInWindow(WaveMark mark) => varied.PointOf(mark) is >= 0 and <= WaveView.Points - 1;
        return Trainer.Fit(Untrained(marks.Length), Schedule, (random, pass) =>
        {
            MarkedBeat beat;
            do
            {
                beat = DrawBeat(random);
                varied.Draw(beat, random);
            }
            while (!Array.TrueForAll(marks, IsInWindow));

            view.Encode(varied.Window, varied.SeenPoints, pass.Input);
            var output = pass.Forward();
            var spread = beat.IsSynthetic ? ExactSpreadPoints : MarkSpreadPoints;
            return marks.Index()
                .Where(mark => varied.Teaches(mark.Item))
                .Sum(mark => MarkLoss(pass, output, mark.Index, varied.PointOf(mark.Item)!.Value, spread));
        });
    }

    private MarkedBeat DrawBeat(Random random) => random.OneOf(random.NextDouble() switch
    {
        < SyntheticShare => Synthetic,
        < SyntheticShare + SimulatedShare => Simulated,
        < SyntheticShare + SimulatedShare + QtdbShare => random.OneOf(qtdb),
        _ => random.OneOf(ludb),
    });
}
