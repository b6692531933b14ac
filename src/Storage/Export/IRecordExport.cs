using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Storage.Export;

/// <summary>One exported record: first its samples, then its marks, with positions from its own first sample.</summary>
internal interface IRecordExport : IDisposable
{
    void Write(SignalElement element);

    void Complete(IEnumerable<Beat> beats, IReadOnlyList<AlarmEpisode> alarms, DateTime start, string origin);
}
