using StreamEcg.Signal.Classification;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Papers.Josko;

/// <summary>
/// Tells N from V after Jóśko, "QRS complex morphologies identification by the Lipschitz exponents of Wavelet Transform".
/// The paper has no rule; this one is linear in the exponents. docs/methods.md lists the departures.
/// </summary>
internal sealed class JoskoClassifier(BedSignal signal) : IBeatClassifier
{
    private readonly ExponentFeatures[] _leads =
        [.. signal.Leads.Select(_ => new ExponentFeatures(JoskoModel.Fitted, signal.Rate))];

    public BeatClass Classify(BeatDraft beat)
    {
        var reach = _leads[0].ReachSamples;
        if (signal.FirstUsableLead(beat, reach, reach) is not { } lead)
        {
            return BeatClass.Unknown;
        }

        Span<float> features = stackalloc float[ExponentFeatures.Count];
        _leads[lead].Measure(signal.Leads[lead].Clean.Between(beat.Sample - reach, beat.Sample + reach + 1), reach, features);
        return JoskoModel.Fitted.WeightedSum(features) > JoskoModel.Fitted.Threshold ? BeatClass.Ventricular : BeatClass.Normal;
    }
}
