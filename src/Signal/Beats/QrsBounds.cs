namespace StreamEcg.Signal;

/// <summary>The bounds of a QRS complex across the leads, as positions that may lie between samples.</summary>
internal readonly record struct QrsBounds(double Onset, double Offset, MissingReason Missing = MissingReason.None)
{
    public bool IsPresent => Missing == MissingReason.None;

    public static QrsBounds Absent(MissingReason reason) => new(double.NaN, double.NaN, reason);
}
