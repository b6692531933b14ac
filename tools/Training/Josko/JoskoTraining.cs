using System.CommandLine;
using System.Text.Json;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StreamEcg.Signal;
using StreamEcg.Signal.Papers.Josko;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Training.Josko;

/// <summary>Averages the N and V complexes of DS1 into wavelets, and fits a logistic N/V rule to their exponents.</summary>
internal static class JoskoTraining
{
    // At 360 Hz the shapes span 125 and 200 ms: a normal and a wide complex, with a little baseline.
    private const int NormalReach = 22;
    private const int VentricularReach = 36;
    private const int EdgeSamples = 200;

    // The rule keeps this share of DS1's V beats, which leaves room for patients that it has not seen.
    private const double WantedSensitivity = 0.8;
    private const int NewtonSteps = 12;
    private const int Decimals = 5;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static Command Command()
    {
        var command = new Command("josko", "Fit the averaged wavelets and the N/V rule of the josko classifier on DS1.");
        command.SetAction(_ =>
        {
            var path = Workspace.InSignalProject(Path.Combine("Papers", "Josko", JoskoModel.FileName));
            File.WriteAllText(path, JsonSerializer.Serialize(Fit([.. MitdbSplit.Ds1.Select(Load)]), Indented) + "\n");
            Console.Error.WriteLine($"wrote {path}");
        });
        return command;
    }

    private static JoskoModel Fit(MarkedLead[] leads)
    {
        var model = new JoskoModel(
            Average(leads, BeatClass.Normal, NormalReach), Average(leads, BeatClass.Ventricular, VentricularReach), [], 0);
        var beats = leads.SelectMany(lead => Measure(lead, model)).Where(beat => !beat.Mark.MayBeCalledVentricular).ToList();
        var isVentricular = beats.ConvertAll(beat => beat.Mark.Class == BeatClass.Ventricular);
        model = model with { Weights = Rounded(LogisticWeights(beats.ConvertAll(beat => beat.Features), isVentricular)) };
        var sums = beats.Where((_, i) => isVentricular[i]).Select(beat => model.WeightedSum(beat.Features));
        return model with { Threshold = Math.Round(sums.Quantile(1 - WantedSensitivity), Decimals) };
    }

    // Each complex counts equally and upright, or those of opposite sign would cancel.
    private static double[] Average(MarkedLead[] leads, BeatClass wanted, int reach)
    {
        var sum = Vector<double>.Build.Dense((2 * reach) + 1);
        foreach (var lead in leads)
        {
            foreach (var first in lead.Beats.Where(mark => mark.Class == wanted).Select(mark => (int)mark.Sample - reach))
            {
                var (start, end) = (lead.Samples[first], lead.Samples[first + (2 * reach)]);
                var complex = Vector<double>.Build.Dense(
                    sum.Count, k => lead.Samples[first + k] - double.Lerp(start, end, k / (2.0 * reach)));
                sum += complex.Normalize(2) * Math.Sign(complex[reach]);
            }
        }

        return Rounded(sum / sum.AbsoluteMaximum());
    }

    private static IEnumerable<(ReferenceMark Mark, float[] Features)> Measure(MarkedLead lead, JoskoModel model)
    {
        var exponents = new ExponentFeatures(model, new SampleRate(ExtremeLines.PaperRateHz));
        foreach (var mark in lead.Beats)
        {
            var features = new float[ExponentFeatures.Count];
            exponents.Measure(lead.Samples, (int)mark.Sample, features);
            yield return (mark, features);
        }
    }

    // Newton's method. The intercept is fitted and then dropped, since the threshold takes its place.
    private static IEnumerable<double> LogisticWeights(List<float[]> rows, List<bool> labels)
    {
        var design = Matrix<double>.Build.Dense(
            rows.Count, ExponentFeatures.Count + 1, (row, column) => column == 0 ? 1 : rows[row][column - 1]);
        var wanted = Vector<double>.Build.Dense(rows.Count, row => labels[row] ? 1 : 0);
        var weights = Vector<double>.Build.Dense(design.ColumnCount);
        for (var step = 0; step < NewtonSteps; step++)
        {
            var odds = (design * weights).Map(SpecialFunctions.Logistic, Zeros.Include);
            var curvature =
                design.TransposeThisAndMultiply(design.MapIndexed((row, _, value) => value * odds[row] * (1 - odds[row])));
            weights += curvature.Solve(design.TransposeThisAndMultiply(wanted - odds));
        }

        return weights.Skip(1);
    }

    private static double[] Rounded(IEnumerable<double> values) => [.. values.Select(value => Math.Round(value, Decimals))];

    private static MarkedLead Load(string name)
    {
        var samples = ReferenceRecords.Leads(ReferenceData.PathOf("mitdb", name)).Leads[0];
        var beats = ReferenceRecords.Marks(ReferenceData.PathOf("mitdb", name))
            .Where(mark => mark.IsBeat && mark.Sample > EdgeSamples && mark.Sample < samples.Length - EdgeSamples);
        return new MarkedLead(samples, [.. beats]);
    }

    private sealed record MarkedLead(float[] Samples, ReferenceMark[] Beats);
}
