namespace StreamEcg.Signal.Traces;

/// <summary>The latest samples of one signal, addressed by position and contiguous in memory.</summary>
internal sealed class Trace(int keptSamples)
{
    // The spare half makes sliding cost two copied samples per appended one.
    private readonly float[] _buffer = new float[keptSamples + (keptSamples / 2)];
    private int _count;

    /// <summary>The position after the newest sample.</summary>
    public long End { get; private set; }

    /// <summary>The position of the oldest sample kept.</summary>
    public long Start => Math.Max(0, End - keptSamples);

    /// <summary>
    /// The sample at a position; before <see cref="Start"/> or from <see cref="End"/> on, the nearest one kept.
    /// </summary>
    public float this[long position] => _buffer[_count - (int)(End - Math.Clamp(position, Start, End - 1))];

    /// <summary>Takes at most half as many samples as are kept.</summary>
    public void Append(ReadOnlySpan<float> samples)
    {
        if (_count + samples.Length > _buffer.Length)
        {
            _buffer.AsSpan(_count - keptSamples, keptSamples).CopyTo(_buffer);
            _count = keptSamples;
        }

        samples.CopyTo(_buffer.AsSpan(_count));
        _count += samples.Length;
        End += samples.Length;
    }

    /// <summary>The kept part of a stretch, valid until the next append.</summary>
    public ReadOnlySpan<float> Between(long from, long to)
    {
        var first = Math.Clamp(from, Start, End);
        return _buffer.AsSpan(_count - (int)(End - first), (int)(Math.Clamp(to, first, End) - first));
    }

    /// <summary>Fills a window that begins at a position, repeating the edge sample where it reaches past what is kept.</summary>
    public void CopyTo(long from, Span<float> window)
    {
        var kept = Between(from, from + window.Length);
        var before = (int)Math.Clamp(Start - from, 0, window.Length);
        window[..before].Fill(this[from]);
        kept.CopyTo(window[before..]);
        window[(before + kept.Length)..].Fill(this[from + window.Length]);
    }
}
