using System.Collections;

namespace StreamEcg.Signal;

/// <summary>One value for each lead. Unlike an array it compares and prints by content, as a record does.</summary>
internal sealed class PerLead<T>(IReadOnlyList<T> values) : IReadOnlyList<T>
{
    public static readonly PerLead<T> None = new([]);

    private readonly T[] _values = [.. values];

    public int Count => _values.Length;

    public T this[int lead] => _values[lead];

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is PerLead<T> other && _values.SequenceEqual(other._values);

    public override int GetHashCode() => _values.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", _values)}]";
}
