using StreamEcg.Domain.Measurements;
using StreamEcg.Signal;

namespace StreamEcg.Storage.Reanalysis;

/// <summary>
/// One thing that a re-analysis found otherwise: a column of the beats file, a whole <c>beat</c> or an <c>alarm</c>.
/// </summary>
/// <param name="Sample">The stored position, or the new one if nothing is stored.</param>
/// <param name="What">What differs.</param>
/// <param name="Stored">The stored value; empty if there is none.</param>
/// <param name="Reanalysed">The new value; empty if there is none.</param>
internal sealed record Difference(long Sample, string What, string Stored, string Reanalysed);

/// <summary>Walks stored and new beats side by side, holding one of each.</summary>
internal sealed class BeatComparer(IEnumerable<Beat> storedBeats, SampleRate rate, Action<Difference> report) : IDisposable
{
    // ANSI/AAMI EC57's window for two marks of the same beat.
    private const double SameBeatSeconds = 0.15;

    private static readonly BeatColumn[] Compared =
    [
        new("sample", beat => beat.Sample),
        .. BeatColumn.BeforeLeads.Concat(BeatColumn.AfterLeads).Where(column => column.IsCompared),
    ];

    private readonly IEnumerator<Beat> _stored = storedBeats.GetEnumerator();
    private readonly int _window = rate.SamplesIn(SameBeatSeconds);
    private Beat? _nextStored;

    public long PairedBeats { get; private set; }

    public void Compare(Beat fresh)
    {
        ReportLostBefore(fresh.Sample - _window);
        if (Peek() is not { } stored || stored.Sample > fresh.Sample + _window)
        {
            report(new Difference(fresh.Sample, "beat", "", $"{fresh.Class.Letter()}"));
            return;
        }

        _nextStored = null;
        PairedBeats++;
        if (stored.Class != fresh.Class)
        {
            report(new Difference(stored.Sample, "class", $"{stored.Class.Letter()}", $"{fresh.Class.Letter()}"));
        }

        foreach (var (column, value, _, _) in Compared.Where(column => column.WasMeasured(stored)))
        {
            if (value(stored) != value(fresh))
            {
                report(new Difference(stored.Sample, column, $"{value(stored):0.####}", $"{value(fresh):0.####}"));
            }
        }
    }

    /// <summary>Reports the stored beats before a position that no new beat has been paired with.</summary>
    public void ReportLostBefore(long sample)
    {
        for (; Peek() is { } stored && stored.Sample < sample; _nextStored = null)
        {
            report(new Difference(stored.Sample, "beat", $"{stored.Class.Letter()}", ""));
        }
    }

    public void Dispose() => _stored.Dispose();

    private Beat? Peek() => _nextStored ??= _stored.MoveNext() ? _stored.Current : null;
}
