namespace StreamEcg.Signal.Shapes;

/// <summary>A detected beat on its way through the steps. Each step reads what the earlier ones found.</summary>
internal sealed class BeatDraft(long sample, float[] leadQuality)
{
    /// <summary>The main peak.</summary>
    public long Sample => sample;

    /// <summary>From 0 to 1 for each lead; 0 where the lead is missing.</summary>
    public float[] LeadQuality => leadQuality;

    public float Quality { get; init; }

    /// <summary>The pacing spike that started the beat, if one was seen.</summary>
    public long? SpikeSample { get; init; }

    /// <summary>The peak of the beat before; null for the first beat and after a gap.</summary>
    public long? PreviousSample { get; set; }

    /// <summary>The next beat, if it has been detected and no gap lies between. It has its shape and nothing later.</summary>
    public BeatDraft? Next { get; set; }

    /// <summary>The group of like beats; null if this one is too spoiled to be compared.</summary>
    public ShapeMatch? Shape { get; set; }

    public QrsBounds Qrs { get; set; }

    public float? Lipschitz { get; set; }

    public BeatClass Class { get; set; }
}
