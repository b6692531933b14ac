namespace StreamEcg.Signal;

/// <summary>The rhythm that the P waves and beats make, whatever arrest or fault the alarm rules may see over it.</summary>
/// <param name="Rhythm">Its name.</param>
/// <param name="OnsetSample">When it began.</param>
/// <param name="SeenUntilSample">Up to where it has been seen. The name outlasts that, until another is sure.</param>
internal readonly record struct OrganisedRhythm(HeartRhythm Rhythm, long OnsetSample, long SeenUntilSample);
