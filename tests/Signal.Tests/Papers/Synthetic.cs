using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Tests.Papers;

/// <summary>
/// The model that Ghasemi and SadAbadi reason with: triangles for the QRS complex, and half a sine for the T wave.
/// </summary>
internal sealed record Synthetic(double RateHz)
{
    public const double IntervalSeconds = 0.9;
    public const double FirstBeatSeconds = 0.5;

    public SampleRate Rate => new(RateHz);

    public double RWaveSeconds { get; init; } = 0.05;

    public double TEndSeconds { get; init; } = 0.38;

    public double TWaveHeight { get; init; } = 0.25;

    public int TWaveLobes { get; init; } = 1;

    /// <summary>The size of each beat, by its number.</summary>
    public Func<int, double> Gain { get; init; } = _ => 1;

    public long PeakOf(int beat) => Rate.PositionAt(FirstBeatSeconds + (beat * IntervalSeconds));

    public float[] Samples(int beats) =>
    [
        .. Enumerable.Range(0, (int)PeakOf(beats) - Rate.SamplesIn(0.2)).Select(sample =>
        {
            var beat = (int)Math.Floor((Rate.ToSeconds(sample) - FirstBeatSeconds + 0.2) / IntervalSeconds);
            return beat < 0 ? 0 : (float)(Gain(beat) * Wave(Rate.ToSeconds(sample - PeakOf(beat))));
        }),
    ];

    /// <summary>A bed whose traces all hold the given leads, as if the conditioner had changed nothing.</summary>
    public BedSignal Bed(params float[][] leads)
    {
        var bed = new BedSignal(new SignalFormat(Rate, [.. leads.Select((_, lead) => new LeadInfo($"{lead}"))]));
        foreach (var (lead, samples) in bed.Leads.Zip(leads))
        {
            float[] finite = [.. samples.Select(sample => float.IsNaN(sample) ? 0 : sample)];
            lead.Append(samples, finite, finite);
        }

        return bed;
    }

    public BeatDraft Draft(int beat, int leads = 1) =>
        new(PeakOf(beat), [.. Enumerable.Repeat(1f, leads)]) { PreviousSample = PeakOf(beat - 1) };

    public List<Beat> Analyze(AnalysisMethods methods, float[] samples, int chunkSamples = 4096) =>
    [
        .. Analysis.Run(
                new AnalysisSettings(new SignalFormat(Rate, [new LeadInfo("II")]), methods, AlarmLimits.Ccu),
                samples.Chunk(chunkSamples).Select(chunk => new SignalChunk([chunk])))
            .SelectMany(output => output.Beats),
    ];

    private double Wave(double seconds)
    {
        const double TWaveSeconds = 0.18;
        double Triangle(double center, double width) => Math.Max(0, 1 - (2 * Math.Abs(seconds - center) / width));
        var side = 0.75 * RWaveSeconds;
        var phase = (seconds - TEndSeconds + TWaveSeconds) / TWaveSeconds;
        return Triangle(0, RWaveSeconds) - (0.1 * Triangle(-side, RWaveSeconds / 2)) - (0.25 * Triangle(side, RWaveSeconds / 2))
            + (phase is > 0 and < 1 ? TWaveHeight * Math.Sin(Math.PI * TWaveLobes * phase) : 0);
    }
}
