using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Storage.Export;

/// <summary>
/// A WFDB record with three annotators: <c>qrs</c> for beats, <c>wave</c> for their bounds, <c>alarm</c> for alarms.
/// </summary>
internal sealed class WfdbExport(string path, SignalFormat format) : IRecordExport
{
    private readonly WfdbRecordWriter _record = new(path, format);

    public void Write(SignalElement element) => _record.Write(element);

    public void Complete(IEnumerable<Beat> beats, IReadOnlyList<AlarmEpisode> alarms, DateTime start, string origin)
    {
        using var beatMarks = new BeatAnnotations(annotator => File.Create($"{path}.{annotator}"));
        beatMarks.Write(beats);

        using var alarmMarks = new WfdbAnnotationWriter(File.Create($"{path}.alarm"));
        foreach (var alarm in alarms.OrderBy(alarm => alarm.Began.OnsetSample))
        {
            alarmMarks.Write(WfdbAnnotation.Comment(alarm.Began.OnsetSample, alarm.Began.Kind.Name()));
        }

        _record.Complete(start, origin);
    }

    public void Dispose() => _record.Dispose();
}
