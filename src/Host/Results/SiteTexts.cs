using StreamEcg.Domain.Procedures;
using StreamEcg.Signal.Implants;

namespace StreamEcg.Host.Results;

/// <summary>The words that the implant page and its report share.</summary>
internal static class SiteTexts
{
    /// <summary>Such as "2 fusion, 1 noisy"; empty if nothing was left out.</summary>
    public static string LeftOut(LeftOutBeats beats) => string.Join(", ",
        from kind in new[]
        {
            (Count: beats.Native, Name: "native"),
            (Count: beats.Fusion, Name: "fusion"),
            (Count: beats.Ectopic, Name: "ectopic"),
            (Count: beats.Noisy, Name: "noisy"),
            (Count: beats.SpikesWithoutCapture, Name: "not captured"),
        }
        where kind.Count > 0
        select $"{kind.Count} {kind.Name}");

    /// <summary>Why a width is absent or in doubt; null if it is neither.</summary>
    public static string? Caution(SiteResult result) => result switch
    {
        { Width: null, LeftOut.SpikesWithoutCapture: > 0 } => "No width: the spikes do not capture.",
        { Width: null, LeftOut.Native: > 0 } => "No width: the beats are the patient's own.",
        { Width: null } => "No width: too few beats look alike.",
        { Beats: < SiteResult.EnoughBeats } => $"Fewer than {SiteResult.EnoughBeats} beats.",
        { HasEnoughBeats: false } => "The widths scatter: measure for longer.",
        _ => null,
    };

    /// <summary>One sentence for each step of a journal.</summary>
    public static IEnumerable<(ProcedureEvent Step, string Text)> Steps(IEnumerable<ProcedureEvent> journal)
    {
        ProcedureState? state = null;
        foreach (var step in journal)
        {
            yield return (step, Describe(step, state));
            state = ProcedureState.After(state, step);
        }
    }

    private static string Describe(ProcedureEvent step, ProcedureState? before)
    {
        string Name(int number) => (before!.Find(number)?.Site ?? before.Running!.Site).Name;
        return step switch
        {
            ProcedureOpened opened => $"Began the procedure at bed {opened.BedId}",
            MeasurementStarted { Measurement.IsBaseline: true } => "Started the native baseline",
            MeasurementStarted { Measurement: var site } => $"{(site.Repeats is null ? "Started" : "Repeated")} {site.Site.Name}",
            MeasurementEnded { Result: var result } =>
                $"Ended {before!.Running!.Site.Name}: {result.Beats} beats, "
                + (result.Width is { } width ? $"{width.QrsMs:F0} ms" : "no width"),
            SiteDiscarded discarded => $"Discarded {Name(discarded.Number)}",
            BoundsCorrected { Bounds: { } bounds } corrected =>
                $"Corrected {Name(corrected.Number)} to {bounds.OffsetMs - bounds.OnsetMs:F0} ms",
            BoundsCorrected corrected => $"Restored the automatic bounds of {Name(corrected.Number)}",
            SiteChosen chosen => $"Chose {Name(chosen.Number)}",
            ProcedureClosed { IsAbandoned: true } => "Abandoned the procedure",
            _ => "Closed the procedure",
        };
    }
}
