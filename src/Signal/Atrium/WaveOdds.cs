namespace StreamEcg.Signal.Atrium;

/// <summary>What the wave network makes of one frame of one lead, in the order of its outputs. Judgements are log odds.</summary>
/// <param name="P">That the middle of a P wave lies within a frame of this one's.</param>
/// <param name="Qrs">The same for the peak of a QRS complex.</param>
/// <param name="Fibrillation">That the atria fibrillate or flutter.</param>
/// <param name="Flutter">That they flutter.</param>
/// <param name="Noise">That the lead shows no heart: it is flat, or buried.</param>
/// <param name="OnsetFrames">From the frame's middle to the onset of the P wave, if there is one.</param>
/// <param name="PeakFrames">The same to its peak.</param>
/// <param name="OffsetFrames">The same to its end.</param>
internal readonly record struct WaveOdds(
    float P, float Qrs, float Fibrillation, float Flutter, float Noise, float OnsetFrames, float PeakFrames, float OffsetFrames)
{
    public const int Count = 8;
}
