namespace StreamEcg.Signal.Naming;

/// <summary>A few numbers on the stack, and their statistics, which are 0 for none. Any beyond its room are dropped.</summary>
internal ref struct Values(Span<float> room)
{
    private readonly Span<float> _room = room;

    public int Count { get; private set; }

    public readonly float this[int index] => _room[index];

    public readonly float Mean
    {
        get
        {
            var sum = 0f;
            foreach (var value in _room[..Count])
            {
                sum += value;
            }

            return sum / Math.Max(1, Count);
        }
    }

    public void Add(double value)
    {
        if (Count < _room.Length)
        {
            _room[Count++] = (float)value;
        }
    }

    public void Clear() => Count = 0;

    /// <summary>Puts the values in order, which <see cref="Quantile"/> needs.</summary>
    public readonly void Sort() => _room[..Count].Sort();

    public readonly float Quantile(float share)
    {
        var position = share * (Count - 1);
        return Count == 0 ? 0 : float.Lerp(_room[(int)position], _room[Math.Min(Count - 1, (int)position + 1)], position % 1);
    }
}
