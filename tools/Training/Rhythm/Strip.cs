using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Signal;
using StreamEcg.Signal.Conditioning;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Shapes;

namespace StreamEcg.Training.Rhythm;

/// <summary>An annotation, placed in seconds.</summary>
internal readonly record struct TimedMark(double Seconds, char Code, bool IsBeat);

/// <summary>One whole lead of a record, conditioned and resampled as the waveform network will meet it.</summary>
internal sealed record Strip(string Record, float[] Points, IReadOnlyList<TimedMark> Marks)
{
    public double Seconds => Points.Length * BeatResampler.StepSeconds;

    public static IEnumerable<Strip> AllOf(string database, Func<string, bool> isWanted) =>
        Directory.GetFiles(Workspace.Database(database), "*.hea")
            .Order(StringComparer.Ordinal)
            .Where(path => isWanted(Path.GetFileNameWithoutExtension(path)))
            .SelectMany(LeadsOf);

    /// <summary>The signal at a time, by Catmull-Rom interpolation; the edge value past either end.</summary>
    public float At(double seconds)
    {
        var position = Math.Clamp(seconds * BeatResampler.Hertz, 1, Points.Length - 3);
        var index = (int)position;
        var t = (float)(position - index);
        var (a, b, c, d) = (Points[index - 1], Points[index], Points[index + 1], Points[index + 2]);
        return b + (0.5f * t * (c - a + (t * ((2 * a) - (5 * b) + (4 * c) - d + (t * ((3 * (b - c)) + d - a))))));
    }

    private static List<Strip> LeadsOf(string header)
    {
        using var recording = RecordingFiles.Open(header, RecordingOptions.AllLeads);
        var rate = recording.Format.Rate;
        var annotations = Path.ChangeExtension(header, "atr");
        List<TimedMark> marks = File.Exists(annotations)
            ? WfdbAnnotations.Read(annotations).ConvertAll(mark =>
                new TimedMark(rate.ToSeconds(mark.Sample), mark.Code, mark.IsBeat))
            : [];
        var elements = recording.Elements().ToList();
        return [.. recording.Format.Leads.Select(
            (_, lead) => new Strip(recording.Name, Prepare(Samples(elements, lead), rate), marks))];
    }

    private static float[] Samples(List<SignalElement> elements, int lead)
    {
        List<float> samples = [];
        foreach (var element in elements)
        {
            samples.AddRange(
                element is SignalChunk chunk ? chunk.Leads[lead] : Enumerable.Repeat(float.NaN, (int)element.SampleCount));
        }

        return [.. samples];
    }

    private static float[] Prepare(float[] samples, SampleRate rate)
    {
        var conditioner = new LeadConditioner(rate);
        float[] input = [.. samples, .. Enumerable.Repeat(float.NaN, conditioner.DelaySamples)];
        var monitor = new float[input.Length];
        conditioner.Process(input, new float[input.Length], monitor, []);

        var trace = new Trace(2 * samples.Length);
        trace.Append(monitor.AsSpan(conditioner.DelaySamples));
        var points = new float[(int)(rate.ToSeconds(samples.Length) * BeatResampler.Hertz)];
        new BeatResampler(rate).Read(trace, 0, 0, points);
        return points;
    }
}
