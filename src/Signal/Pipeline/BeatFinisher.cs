using StreamEcg.Signal.Classification;
using StreamEcg.Signal.LatePotentials;
using StreamEcg.Signal.Measurement;
using StreamEcg.Signal.Papers.Josko;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Pipeline;

/// <summary>Runs a detected beat through the chosen methods, in the order in which they depend on each other.</summary>
internal sealed class BeatFinisher(BedSignal signal, AnalysisMethods methods)
{
    private readonly IQrsDelineator _qrs = MethodCatalog.QrsDelineators[methods.Qrs](signal, methods);
    private readonly LipschitzMeter _lipschitz = new(signal);
    private readonly IBeatClassifier _classifier = MethodCatalog.Classifiers[methods.Classifier](signal, methods);
    private readonly IQtMeasurer _qt = MethodCatalog.QtMeasurers[methods.Qt](signal, methods);
    private readonly StMeasurer _st = new(signal);
    private readonly ILatePotentialFinder _latePotentials =
        MethodCatalog.LatePotentialFinders[methods.LatePotentials](signal, methods);

    public Beat Finish(BeatDraft draft)
    {
        var qrs = draft.Qrs = _qrs.Measure(draft);
        draft.Lipschitz = _lipschitz.Measure(draft);
        draft.Class = _classifier.Classify(draft);
        var qt = _qt.Measure(draft);
        var (leadSt, stMissing) = _st.Measure(draft);
        var late = _latePotentials.Find(draft);

        var hasTEnd = qt.Missing == MissingReason.None;
        var hasLate = late.Missing == MissingReason.None;
        var qtStart = qt.QrsOnset ?? (qrs.IsPresent ? qrs.Onset : null);
        return new Beat
        {
            Sample = draft.Sample,
            Class = draft.Class,
            RrMs = Milliseconds(draft.Sample - draft.PreviousSample),
            QrsOnset = qrs.IsPresent ? Nearest(qrs.Onset) : null,
            QrsOffset = qrs.IsPresent ? Nearest(qrs.Offset) : null,
            QrsMs = qrs.IsPresent ? Milliseconds(qrs.Offset - qrs.Onset) : null,
            QrsMissing = qrs.Missing,
            TEnd = hasTEnd ? Nearest(qt.TEnd) : null,
            QtMs = hasTEnd ? Milliseconds(qt.TEnd - qtStart) : null,
            QtConfidence = hasTEnd ? qt.Confidence : null,
            QtMissing = hasTEnd && qtStart is null ? MissingReason.NoQrsBounds : qt.Missing,
            LeadStMicrovolts = leadSt,
            StMissing = stMissing,
            HfEndMs = hasLate ? late.HfEndMs : null,
            LatePotential = hasLate ? late.IsLate : null,
            LatePotentialMissing = late.Missing,
            Lipschitz = draft.Lipschitz,
            Quality = draft.Quality,
            LeadQuality = draft.LeadQuality,
            SpikeSample = draft.SpikeSample,
            ShapeId = draft.Shape?.Shape.Id,
        };
    }

    private static long Nearest(double position) => (long)Math.Round(position);

    private float? Milliseconds(double? samples) => samples is { } span ? (float)signal.Rate.ToMilliseconds(span) : null;
}
