namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>
/// The stretches in which the signal did not reach us, which say nothing of the patient or the electrodes. The rules' clocks
/// stop in them. One may be added before the rules have come to it.
/// </summary>
internal sealed class Outages
{
    // One in every tick of the traces. Older ones count as watched.
    private const int Kept = 128;

    private readonly List<(long From, long To)> _stretches = [];

    public void Add(long from, long to)
    {
        if (_stretches is [.., var last] && last.To == from)
        {
            _stretches[^1] = (last.From, to);
        }
        else if (to > from)
        {
            _stretches.Add((from, to));
        }

        if (_stretches.Count > Kept)
        {
            _stretches.RemoveAt(0);
        }
    }

    /// <summary>How many samples were lost between two positions.</summary>
    public long Between(long from, long to)
    {
        var lost = 0L;
        for (var i = _stretches.Count - 1; i >= 0 && _stretches[i].To > from; i--)
        {
            lost += Math.Max(0, Math.Min(to, _stretches[i].To) - Math.Max(from, _stretches[i].From));
        }

        return lost;
    }

    /// <summary>The latest one as far as it lies before a position; empty and at 0 if there is none.</summary>
    public (long From, long To) LatestBefore(long position)
    {
        for (var i = _stretches.Count - 1; i >= 0; i--)
        {
            if (_stretches[i].From < position)
            {
                return (_stretches[i].From, Math.Min(position, _stretches[i].To));
            }
        }

        return default;
    }

    /// <summary>Where a stretch must begin to hold so many samples that were not lost.</summary>
    public long StartOf(long samples, long to)
    {
        var from = to - samples;
        for (var i = _stretches.Count - 1; i >= 0 && _stretches[i].To > from; i--)
        {
            from -= Math.Max(0, Math.Min(to, _stretches[i].To) - _stretches[i].From);
        }

        return from;
    }
}
