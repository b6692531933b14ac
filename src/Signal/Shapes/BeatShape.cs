using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Shapes;

/// <summary>A group of beats that look alike, with a running QRS template for each lead.</summary>
internal sealed class BeatShape(int id, int slot, int leadCount)
{
    // Long enough to average noise down fourfold, short enough to follow a change of posture.
    private const float RememberedBeats = 12;

    private readonly float[] _templates = new float[leadCount * QrsWindow.Length];
    private readonly float[] _energies = new float[leadCount];
    private readonly float[] _evidence = new float[leadCount];

    public int Id => id;

    public int Slot => slot;

    /// <summary>Over a <see cref="QrsWindow"/>, without its trend; zero while the lead has not shown this shape.</summary>
    public ReadOnlySpan<float> Template(int lead) => _templates.AsSpan(lead * QrsWindow.Length, QrsWindow.Length);

    /// <summary>The template's sum of squares.</summary>
    public float Energy(int lead) => _energies[lead];

    /// <summary>Moves a lead's template towards an aligned complex, by less the lower its quality.</summary>
    public void Learn(int lead, ReadOnlySpan<float> complex, float quality)
    {
        var template = _templates.AsSpan(lead * QrsWindow.Length, QrsWindow.Length);
        _evidence[lead] = Math.Min(_evidence[lead] + quality, RememberedBeats);
        RunningAverage.Blend(template, complex, quality / _evidence[lead]);
        _energies[lead] = VectorMath.Dot(template, template);
    }
}
