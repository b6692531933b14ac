using StreamEcg.Signal.Measurement;

namespace StreamEcg.Signal.Pipeline;

/// <summary>A <see cref="ClassifiedBeat"/> with its T end and ST levels.</summary>
internal sealed record RepolarisedBeat(BeatDraft Draft, Beat Result);

/// <summary>Finds each beat's T end across the leads, and its ST level in each.</summary>
internal sealed class RepolarisationStep(SignalFormat format, AnalysisMethods methods)
    : BeatStep<(IQtMeasurer Qt, StMeasurer St), ClassifiedBeat, RepolarisedBeat>(
        format, signal => (MethodCatalog.QtMeasurers[methods.Qt](signal, methods), new StMeasurer(signal)))
{
    protected override bool LearnsFromRehearsal => false;

    protected override RepolarisedBeat Measure((IQtMeasurer Qt, StMeasurer St) method, ClassifiedBeat beat)
    {
        var (qrs, qt) = (beat.Draft.Qrs, method.Qt.Measure(beat.Draft));
        var st = method.St.Measure(beat.Draft, isPaced: beat.Result.Class == BeatClass.Paced);
        var hasTEnd = qt.Missing == MissingReason.None;
        var qtStart = qt.QrsOnset ?? (qrs.IsPresent ? qrs.Onset : null);
        return new(beat.Draft, beat.Result with
        {
            TEnd = hasTEnd ? Nearest(qt.TEnd) : null,
            QtMs = hasTEnd ? Milliseconds(qt.TEnd - qtStart) : null,
            QtConfidence = hasTEnd ? qt.Confidence : null,
            QtMissing = hasTEnd && qtStart is null ? MissingReason.NoQrsBounds : qt.Missing,
            LeadStMicrovolts = st.LeadMicrovolts,
            StMissing = st.Missing,
        });
    }
}
