namespace StreamEcg.Signal.Measurement;

/// <summary>Finds QRS onset and offset. Sees every beat once, in order.</summary>
internal interface IQrsDelineator
{
    QrsBounds Measure(BeatDraft beat);
}
