using StreamEcg.Signal;

namespace StreamEcg.Domain.Measurements;

/// <summary>A number in a beat's row: a measurement or a mark. A re-analysis reports changes in compared ones.</summary>
internal sealed record BeatColumn(string Name, Func<Beat, double?> ValueOf, int Decimals = 0, bool IsCompared = true)
{
    /// <summary>Closed: a column added here would move those of the leads.</summary>
    public static readonly BeatColumn[] BeforeLeads =
    [
        Of("rr"), new("qrs_onset", beat => beat.QrsOnset), new("qrs_offset", beat => beat.QrsOffset),
        new("t_end", beat => beat.TEnd), Of("qrs"), Of("qt"), Of("qtc"), Of("st"), Of("hf_end"),
        new("late_potential", beat => beat.LatePotential is { } isLate ? (isLate ? 1 : 0) : null),
        Of("lipschitz"), Of("quality"), Of("qtc_fridericia"),
        new("qt_confidence", beat => beat.QtConfidence, Decimals: 2, IsCompared: false),
        new("spike", beat => beat.SpikeSample), new("shape", beat => beat.ShapeId, IsCompared: false),
    ];

    /// <summary>Every other measurement.</summary>
    public static readonly BeatColumn[] AfterLeads =
        [.. MeasurementCatalog.All.Select(Of).ExceptBy(BeforeLeads.Select(column => column.Name), column => column.Name)];

    /// <summary>False for a beat that was stored before the measurement existed, which a re-analysis cannot differ from.</summary>
    public Func<Beat, bool> WasMeasured { get; private init; } = _ => true;

    private static BeatColumn Of(string name) => Of(MeasurementCatalog.Named(name));

    private static BeatColumn Of(Measurement measurement) =>
        new(measurement.Column, beat => measurement.ValueOf(beat), measurement.Decimals, !measurement.IsDerived)
        {
            WasMeasured = beat => measurement.WhyMissing(beat) != MissingReason.NotMeasured,
        };
}
