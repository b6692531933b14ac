using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Shapes;

internal static class RunningAverage
{
    /// <summary>Moves an average, whose length is a multiple of eight, a share of the way towards a beat.</summary>
    public static void Blend(Span<float> average, ReadOnlySpan<float> beat, float share)
    {
        for (var i = 0; i < average.Length; i += Lanes.Count)
        {
            var old = Lanes.At(average, i);
            Lanes.Put(average, i, old + ((Lanes.At(beat, i) - old) * share));
        }
    }
}
