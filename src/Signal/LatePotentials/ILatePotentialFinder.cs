namespace StreamEcg.Signal.LatePotentials;

/// <summary>Where a beat's high-frequency energy ends, after its main peak, and whether that is late.</summary>
internal readonly record struct LatePotentialResult(float HfEndMs, bool IsLate, MissingReason Missing = MissingReason.None)
{
    public static LatePotentialResult Absent(MissingReason reason) => new(float.NaN, false, reason);
}

/// <summary>Looks for late potentials beat by beat. Sees every beat once, in order, with its QRS bounds and class.</summary>
internal interface ILatePotentialFinder
{
    LatePotentialResult Find(BeatDraft beat);
}
