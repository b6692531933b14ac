using System.Globalization;
using Hl7.Fhir.Model;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal;

namespace StreamEcg.Host.Hospital.Fhir;

/// <summary>One lead as SampledData, without loss: a sample is origin + factor × datum, and the origin is always 0.</summary>
internal static class SampledLead
{
    /// <summary>A FHIR string holds 2^20 characters, and a datum with its space takes 16 at most.</summary>
    public const int MaxSamples = 65_000;

    /// <summary>FHIR's mark for a sample that is in error.</summary>
    private const string Missing = "E";

    private const string ArbitraryUnit = "[arb'U]";
    private const int PeriodDecimals = 12;

    /// <summary>Keeps a step within what a decimal holds, and a count within a datum's length. No converter comes near.</summary>
    private const double MaxMagnitude = 1e12;

    public static SampledData Of(LeadInfo lead, SampleRate rate, float[] samples)
    {
        var step = StepOf(lead, samples);
        return new SampledData
        {
            Origin = lead.IsCalibrated
                ? FhirTerms.Amount(0, CodedUnit.Millivolts)
                : new Quantity { Value = 0, Unit = "uncalibrated", System = FhirTerms.Ucum, Code = ArbitraryUnit },
            Period = Math.Round((decimal)rate.ToMilliseconds(1), PeriodDecimals),
            Factor = (decimal)(step ?? 1),
            Dimensions = 1,
            Data = string.Join(' ', samples.Select(sample => Datum(sample, step))),
        };
    }

    /// <summary>The converter's step, if the samples are whole counts of it.</summary>
    private static double? StepOf(LeadInfo lead, float[] samples) =>
        lead.Resolution is { } step && Math.Abs(step) is > 1 / MaxMagnitude and < MaxMagnitude && lead.IsOnSteps(samples)
        && !samples.Any(sample => Math.Abs(sample / step) > MaxMagnitude)
            ? step
            : null;

    // An exponent is written with a small e, which a reader cannot take for the mark.
    private static string Datum(float sample, double? step) => !float.IsFinite(sample) ? Missing
        : step is { } size ? ((long)Math.Round(sample / size)).ToString(CultureInfo.InvariantCulture)
        : sample.ToString("g", CultureInfo.InvariantCulture);
}
