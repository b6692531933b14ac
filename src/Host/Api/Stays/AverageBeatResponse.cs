using MathNet.Numerics.Statistics;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Wavelets;
using StreamEcg.Storage.History;

namespace StreamEcg.Host.Api.Stays;

/// <summary>An averaged beat with the median marks of its beats. Times are milliseconds from its main peak.</summary>
internal sealed record AverageBeatResponse(
    char Class,
    int Beats,
    double RateHz,
    double StartMs,
    IReadOnlyList<LeadResponse> Leads,
    double? OnsetMs,
    double? OffsetMs,
    double? TEndMs,
    double? HfEndMs,
    string? HfEndMissing,
    int LateBeats,
    ScalogramResponse Scalogram)
{
    /// <exception cref="InputException">The range has no whole beat, or the lead does not exist.</exception>
    public static AverageBeatResponse Of(StayHistory history, TimeRange range, int lead)
    {
        var (format, beatClass, average) = DominantBeat.Of(history, range)
            ?? throw new RefusedException(RefusalKind.NotFound, "No whole beat is stored for this time.");
        if (lead < 0 || lead >= format.Leads.Count)
        {
            throw new InputException($"There is no lead {lead}. Choose from 0 to {format.Leads.Count - 1}.");
        }

        double[] ends = [.. average.Beats.Select(beat => beat.HfEndMs).OfType<float>()];
        return new AverageBeatResponse(
            beatClass.Letter(),
            average.BeatCount,
            format.Rate.Hertz,
            -format.Rate.ToMilliseconds(average.PeakIndex),
            [.. format.Leads.Select((_, index) => LeadResponse.Of(format, index, average.Trace(index)))],
            Figures.Tenths(average.OnsetMs),
            Figures.Tenths(average.OffsetMs),
            Figures.Tenths(average.TEndMs),
            ends is [] ? null : Figures.Tenths(ends.Median()),
            ends is [] ? Figures.Reason(average.Beats[^1].LatePotentialMissing) : null,
            average.Beats.Count(beat => beat.LatePotential == true),
            ScalogramResponse.Of(average, format.Rate, lead));
    }
}

/// <summary>
/// One lead's energy around the QRS complex: a row for each frequency and a column for each sample, in dB below its largest.
/// </summary>
internal sealed record ScalogramResponse(
    int Lead, double StartMs, double LateFromMs, double LateToMs, IEnumerable<double> FrequenciesHz,
    IEnumerable<IEnumerable<int>> Decibels)
{
    private const double BeforePeakSeconds = 0.1;
    private const double AfterPeakSeconds = 0.22;

    // From the body of the QRS complex to the top of the band of Romero Legarreta et al.
    private const double LowHz = 15;
    private const double HighHz = 200;
    private const int VoicesPerOctave = 8;

    // In that paper normal complexes end by 60 ms after the peak; no complex lasts past 200 ms.
    private const double NormalEndMs = 60;
    private const double LatestEndMs = 200;

    /// <summary>Below the range of a 16-bit converter. It also stands for a lead without samples.</summary>
    private const int FloorDecibels = -99;

    public static ScalogramResponse Of(BeatAverage average, SampleRate rate, int lead)
    {
        var before = rate.SamplesIn(BeforePeakSeconds);
        var shown = (average.PeakIndex - before)..(average.PeakIndex + rate.SamplesIn(AfterPeakSeconds));
        var scalogram = Scalogram.Of(average.Trace(lead), rate, LowHz, HighHz, VoicesPerOctave);
        float[][] rows = [.. scalogram.Coefficients.Select(row => row[shown])];
        var largest = rows.Max(row => row.Max(Math.Abs));
        return new ScalogramResponse(
            lead,
            -rate.ToMilliseconds(before),
            NormalEndMs,
            LatestEndMs,
            scalogram.FrequenciesHz.Select(hertz => Math.Round(hertz, 1)),
            rows.Select(row => row.Select(value => 20 * Math.Log10(Math.Abs(value) / largest))
                .Select(decibels => decibels > FloorDecibels ? (int)Math.Round(decibels) : FloorDecibels)));
    }
}
