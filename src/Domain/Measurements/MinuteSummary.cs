using StreamEcg.Signal;

namespace StreamEcg.Domain.Measurements;

/// <summary>
/// The beats of one minute in a few figures, so that a trend need not read them. Measurements are medians, null where no beat
/// had one. A minute that a restart cuts in two has two summaries.
/// </summary>
/// <param name="FirstSample">The peak of the first beat summarised.</param>
/// <param name="LastSample">The peak of the last.</param>
/// <param name="BeatCount">All beats.</param>
/// <param name="PvcCount">Those of class V.</param>
/// <param name="HeartRateBpm">From the mean RR interval.</param>
/// <param name="Medians">By column, of the beats that are not ectopic.</param>
/// <param name="LeadStMicrovolts">One for each lead.</param>
internal sealed record MinuteSummary(
    long FirstSample,
    long LastSample,
    int BeatCount,
    int PvcCount,
    float? HeartRateBpm,
    IReadOnlyDictionary<string, float?> Medians,
    IReadOnlyList<float?> LeadStMicrovolts)
{
    /// <summary>The measurements in <see cref="Medians"/>.</summary>
    public static readonly IReadOnlyList<Measurement> Kept = [.. MeasurementCatalog.Trended.Except([MeasurementCatalog.St])];

    /// <summary>A trended measurement; ST is that of the lead where it is farthest from zero.</summary>
    public float? this[Measurement measurement] => measurement == MeasurementCatalog.St
        ? Beat.FarthestFromZero(LeadStMicrovolts)
        : Medians.GetValueOrDefault(measurement.Column);

    /// <summary>Summarises one beat or more.</summary>
    public static MinuteSummary Of(List<Beat> beats)
    {
        var usual = beats.FindAll(UsualBeats.IsUsual);
        var leads = Enumerable.Range(0, beats.Max(beat => beat.LeadStMicrovolts.Count));
        return new MinuteSummary(
            beats[0].Sample,
            beats[^1].Sample,
            beats.Count,
            beats.Count(beat => beat.Class == BeatClass.Ventricular),
            TimeSpan.MillisecondsPerMinute / beats.Average(beat => beat.RrMs),
            Kept.ToDictionary(measurement => measurement.Column, measurement => usual.MedianOf(measurement.ValueOf)),
            [.. leads.Select(lead => usual.MedianOf(beat => beat.LeadStMicrovolts.ElementAtOrDefault(lead)))]);
    }
}
