using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Classification;

/// <summary>One beat's <see cref="BeatWindow"/> in every lead that shows it.</summary>
internal sealed class BeatWindows(BedSignal signal)
{
    private readonly BeatResampler _resampler = new(signal.Rate);
    private readonly float[] _points = new float[signal.Leads.Length * BeatWindow.Length];
    private readonly float[] _weights = new float[signal.Leads.Length];

    public ReadOnlySpan<float> this[int lead] => _points.AsSpan(lead * BeatWindow.Length, BeatWindow.Length);

    /// <summary>The lead's quality; 0 if it does not show the beat.</summary>
    public float Weight(int lead) => _weights[lead];

    /// <summary>False if no lead shows the beat.</summary>
    public bool Read(BeatDraft beat, double position) => Read(beat, position, 0, BeatWindow.Length);

    /// <summary>The same, for no more than <see cref="BeatWindow.Search"/>.</summary>
    public bool ReadComplex(BeatDraft beat, double position) =>
        Read(beat, position, BeatWindow.QrsStart - QrsWindow.ShiftsBefore, QrsWindow.SearchLength);

    private bool Read(BeatDraft beat, double position, int first, int count)
    {
        var isShown = false;
        for (var lead = 0; lead < _weights.Length; lead++)
        {
            _weights[lead] = 0;
            if (QrsWindow.Quality(signal, beat, lead) is > 0 and var quality)
            {
                var window = _points.AsSpan(lead * BeatWindow.Length, BeatWindow.Length);
                var wanted = window.Slice(first, count);
                _resampler.Read(signal.Leads[lead].Monitor, position, BeatWindow.PointsBefore - first, wanted);
                var complex = window.Slice(BeatWindow.QrsStart, QrsWindow.Length);
                _weights[lead] = VectorMath.Dot(complex, complex) > 0 ? quality : 0;
                isShown |= _weights[lead] > 0;
            }
        }

        return isShown;
    }
}
