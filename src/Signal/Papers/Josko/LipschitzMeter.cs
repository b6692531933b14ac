using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Papers.Josko;

/// <summary>Every beat's Lipschitz exponent: Jóśko's with the quadratic spline, its two lines weighted by their size.</summary>
internal sealed class LipschitzMeter(BedSignal signal)
{
    private readonly ExtremeLines _lines = new(ContinuousWavelet.QuadraticSpline, signal.Rate);

    public float? Measure(BeatDraft beat)
    {
        var reach = _lines.ReachSamples;
        if (signal.FirstUsableLead(beat, reach, reach) is not { } lead)
        {
            return null;
        }

        var (maximum, minimum) =
            _lines.Follow(signal.Leads[lead].Clean.Between(beat.Sample - reach, beat.Sample + reach + 1), reach);
        var size = maximum.Size + minimum.Size;
        return size > 0 ? ((maximum.Exponent * maximum.Size) + (minimum.Exponent * minimum.Size)) / size : null;
    }
}
