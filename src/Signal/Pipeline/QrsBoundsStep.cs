using StreamEcg.Signal.Measurement;

namespace StreamEcg.Signal.Pipeline;

/// <summary>A beat with its QRS bounds: the draft that later methods read, and the result so far.</summary>
internal sealed record BoundedBeat(BeatDraft Draft, Beat Result);

/// <summary>Finds each beat's QRS onset and offset across the leads.</summary>
internal sealed class QrsBoundsStep(SignalFormat format, AnalysisMethods methods)
    : BeatStep<IQrsDelineator, BeatDraft, BoundedBeat>(
        format, signal => MethodCatalog.QrsDelineators[methods.Qrs](signal, methods))
{
    protected override BoundedBeat Measure(IQrsDelineator method, BeatDraft beat)
    {
        var qrs = method.Measure(beat);
        return new(beat with { Qrs = qrs }, new Beat
        {
            Sample = beat.Sample,
            RrMs = Milliseconds(beat.Sample - beat.PreviousSample),
            Quality = beat.Quality,
            LeadQuality = beat.LeadQuality,
            SpikeSample = beat.SpikeSample,
            ShapeId = beat.Shape?.Id,
            QrsOnset = qrs.IsPresent ? Nearest(qrs.Onset) : null,
            QrsOffset = qrs.IsPresent ? Nearest(qrs.Offset) : null,
            QrsMs = qrs.IsPresent ? Milliseconds(qrs.Offset - qrs.Onset) : null,
            QrsMissing = qrs.Missing,
        });
    }
}
