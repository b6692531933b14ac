namespace StreamEcg.Signal.Measurement;

/// <summary>The end of a T wave across the leads.</summary>
/// <param name="TEnd">A position that may lie between samples.</param>
/// <param name="Confidence">From 0 to 1.</param>
/// <param name="Missing">Why there is none.</param>
/// <param name="QrsOnset">Where the QT starts, if the method finds that itself; otherwise it is the beat's QRS onset.</param>
internal readonly record struct QtResult(
    double TEnd, float Confidence, MissingReason Missing = MissingReason.None, double? QrsOnset = null)
{
    public static QtResult Absent(MissingReason reason) => new(double.NaN, 0, reason);
}

/// <summary>Finds the end of the T wave. Sees every beat once, in order, with its QRS bounds and class.</summary>
internal interface IQtMeasurer
{
    QtResult Measure(BeatDraft beat);
}
