using StreamEcg.Devices.Recordings.Edf;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Storage.Export;

/// <summary>
/// An EDF+ file. Alarms and ectopic beats are its annotations; viewers list them all, so ordinary beats are left out.
/// </summary>
internal sealed class EdfExport(string path, SignalFormat format) : IRecordExport
{
    private readonly EdfWriter _file = new($"{path}.edf", format);

    public void Write(SignalElement element) => _file.Write(element);

    public void Complete(IEnumerable<Beat> beats, IReadOnlyList<AlarmEpisode> alarms, DateTime start, string origin)
    {
        _file.Annotate(0, origin);
        foreach (var beat in beats.Where(
            beat => beat.Class is BeatClass.Supraventricular or BeatClass.Ventricular or BeatClass.Fusion))
        {
            _file.Annotate(format.Rate.ToSeconds(beat.Sample), $"Beat {beat.Class.Letter()}");
        }

        foreach (var (began, endSample) in alarms)
        {
            var onset = Math.Max(0, began.OnsetSample);
            var samples = Math.Clamp(endSample ?? _file.Position, onset, _file.Position) - onset;
            _file.Annotate(format.Rate.ToSeconds(onset), $"Alarm {began.Kind.Name()}", format.Rate.ToSeconds(samples));
        }

        _file.Complete(start);
    }

    public void Dispose() => _file.Dispose();
}
