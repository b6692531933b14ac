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

    /// <summary>Never reused within one analysis.</summary>
    public int Id => id;

    /// <summary>
    /// Below <see cref="ShapeLibrary.MaxShapes"/>, for state kept per shape. It passes to a new shape when this one is dropped.
    /// </summary>
    public int Slot => slot;

    public int BeatCount { get; set; }

    /// <summary>The count of its beats, in which old beats count less.</summary>
    public float Prevalence { get; set; }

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
