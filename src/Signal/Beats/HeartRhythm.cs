using System.Text.Json.Serialization;

namespace StreamEcg.Signal;

/// <summary>What drives the heart at a moment. The numbers never change, and later versions may add rhythms.</summary>
public enum HeartRhythm
{
    /// <summary>The signal does not tell, or not yet.</summary>
    Unknown = 0,

    /// <summary>Sinus rhythm at any rate, with or without ectopic beats or a long PR interval.</summary>
    Sinus = 1,

    /// <summary>Atrial fibrillation.</summary>
    Af = 2,

    /// <summary>Atrial flutter.</summary>
    Flutter = 3,

    /// <summary>A fast, regular supraventricular rhythm that no sinus P waves lead.</summary>
    Svt = 4,

    /// <summary>A regular rhythm of the usual complexes that no P waves lead.</summary>
    Junctional = 5,

    /// <summary>Second-degree block: some P waves are not conducted, though they are not early.</summary>
    [JsonStringEnumMemberName("av-block-2")]
    AvBlock2 = 6,

    /// <summary>Complete block: the atria and the slower ventricles beat each by themselves.</summary>
    [JsonStringEnumMemberName("av-block-3")]
    AvBlock3 = 7,

    /// <summary>Ventricular pacing.</summary>
    Paced = 8,

    /// <summary>A ventricular rhythm under the rate of a tachycardia.</summary>
    Idioventricular = 9,

    /// <summary>Ventricular tachycardia.</summary>
    Vt = 10,

    /// <summary>Ventricular fibrillation or flutter.</summary>
    Vf = 11,

    /// <summary>No ventricular beats.</summary>
    Asystole = 12,

    /// <summary>The signal is missing or unreadable.</summary>
    Noise = 13,
}

internal static class HeartRhythms
{
    public static bool IsAfOrFlutter(this HeartRhythm rhythm) => rhythm is HeartRhythm.Af or HeartRhythm.Flutter;

    public static bool IsBlock(this HeartRhythm rhythm) => rhythm is HeartRhythm.AvBlock2 or HeartRhythm.AvBlock3;
}
