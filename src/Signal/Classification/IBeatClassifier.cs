namespace StreamEcg.Signal.Classification;

/// <summary>Gives a beat its class. Sees every beat once, in order, with its shape and QRS bounds.</summary>
internal interface IBeatClassifier
{
    BeatClass Classify(BeatDraft beat);
}
