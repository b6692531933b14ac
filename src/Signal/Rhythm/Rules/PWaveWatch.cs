using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;
using static StreamEcg.Signal.Rhythm.Tuning.AfTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// Whether the stretch before the QRS repeats from beat to beat, as a P wave does and fibrillatory waves do not.
/// </summary>
internal sealed class PWaveWatch(BedSignal signal)
{
    private static readonly float[] Slope = UnitSlope();

    private readonly BeatResampler _resampler = new(signal.Rate);
    private readonly float[][] _templates = [.. signal.Leads.Take(MostLeads).Select(_ => new float[PWavePoints])];
    private readonly float[] _likenesses = new float[Math.Min(MostLeads, signal.Leads.Length)];

    /// <summary>The recent beats' mean correlation with their running template, in the lead where it is highest.</summary>
    public float Likeness { get; private set; }

    public void Add(double peak, long intervalSamples)
    {
        var isHidden = signal.Rate.ToSeconds(intervalSamples) < ShortestIntervalSeconds;
        Span<float> stretch = stackalloc float[PWavePoints];
        Likeness = 0;
        for (var lead = 0; lead < _templates.Length; lead++)
        {
            var correlation = 0f;
            if (!isHidden)
            {
                _resampler.Read(signal.Leads[lead].Monitor, peak, PointsBeforePeak, stretch);
                correlation = CompareAndLearn(stretch, _templates[lead]);
            }

            _likenesses[lead] += LikenessGain * (correlation - _likenesses[lead]);
            Likeness = Math.Max(Likeness, _likenesses[lead]);
        }
    }

    private static float CompareAndLearn(Span<float> stretch, float[] template)
    {
        var (mean, tilt) = (VectorMath.Sum(stretch) / PWavePoints, VectorMath.Dot(stretch, Slope));
        for (var i = 0; i < PWavePoints; i++)
        {
            stretch[i] -= mean + (tilt * Slope[i]);
        }

        var size = MathF.Sqrt(VectorMath.Dot(stretch, stretch));
        if (!float.IsNormal(size))
        {
            return 0;
        }

        var templateSize = MathF.Sqrt(VectorMath.Dot(template, template));
        var correlation = templateSize > 0 ? VectorMath.Dot(stretch, template) / (size * templateSize) : 0;
        for (var i = 0; i < PWavePoints; i++)
        {
            template[i] += TemplateGain * ((stretch[i] / size) - template[i]);
        }

        return correlation;
    }

    private static float[] UnitSlope()
    {
        float[] slope = [.. Enumerable.Range(0, PWavePoints).Select(i => i - ((PWavePoints - 1) / 2f))];
        var size = MathF.Sqrt(VectorMath.Dot(slope, slope));
        return Array.ConvertAll(slope, value => value / size);
    }
}
