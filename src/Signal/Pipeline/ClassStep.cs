using StreamEcg.Signal.Classification;
using StreamEcg.Signal.Papers.Josko;

namespace StreamEcg.Signal.Pipeline;

/// <summary>A <see cref="BoundedBeat"/> with its class.</summary>
internal sealed record ClassifiedBeat(BeatDraft Draft, Beat Result);

/// <summary>Gives each beat its class, and the Lipschitz exponent that is reported beside it.</summary>
internal sealed class ClassStep(SignalFormat format, AnalysisMethods methods)
    : BeatStep<(IBeatClassifier Classifier, LipschitzMeter Lipschitz), BoundedBeat, ClassifiedBeat>(
        format, signal => (MethodCatalog.Classifiers[methods.Classifier](signal, methods), new LipschitzMeter(signal)))
{
    protected override ClassifiedBeat Measure((IBeatClassifier Classifier, LipschitzMeter Lipschitz) method, BoundedBeat beat)
    {
        var draft = beat.Draft with { Class = method.Classifier.Classify(beat.Draft) };
        return new(draft, beat.Result with { Class = draft.Class, Lipschitz = method.Lipschitz.Measure(draft) });
    }
}
