using StreamEcg.Domain.Procedures;
using StreamEcg.Host.Results;
using StreamEcg.Signal;
using StreamEcg.Signal.Implants;

namespace StreamEcg.Host.Api.Procedures;

/// <summary>A procedure's line in the list.</summary>
internal class ProcedureSummary(string id, ProcedureState state)
{
    public string Id { get; } = id;

    public string Bed { get; } = state.Opened.BedId;

    public string Stay { get; } = state.Opened.StayId;

    public DateTimeOffset OpenedAt { get; } = state.Opened.At;

    /// <summary>open, closed or abandoned.</summary>
    public string State { get; } = StateOf(state);

    public int SiteCount { get; } = state.Sites.Count;

    public string? ChosenSite { get; } = state.Find(state.ChosenNumber)?.Site.Name;

    public double? ChosenQrsMs { get; } = state.Find(state.ChosenNumber)?.QrsMs;

    public static string StateOf(ProcedureState state) =>
        state.Closed is null ? "open" : state.Closed.IsAbandoned ? "abandoned" : "closed";
}

/// <summary>A procedure with its measurements.</summary>
internal sealed class ProcedureResponse(string id, ProcedureState state, SiteResult? soFar) : ProcedureSummary(id, state)
{
    public string QrsMethod { get; } = state.Opened.QrsMethod;

    /// <summary>How many steps have been taken, the opening included.</summary>
    public int Steps { get; } = state.Steps;

    public double? SuggestedRateBpm { get; } = state.SuggestedRateBpm;

    public SiteResponse? Baseline { get; } = state.Baseline is { } baseline
        ? new(new RankedSite(baseline, null, false), state)
        : null;

    /// <summary>What is being measured, with its result so far.</summary>
    public SiteResponse? Running { get; } = state.Running is { } running
        ? new(new RankedSite(new MeasuredSite(running.Number, running.Site, soFar ?? SiteResult.Empty), null, false), state)
        : null;

    /// <summary>Narrowest first.</summary>
    public IReadOnlyList<SiteResponse> Sites { get; } =
        [.. SiteRanking.Of(state.Sites).Select(site => new SiteResponse(site, state))];
}

/// <summary>
/// One site, or the native baseline, whose number is 0. Figures are not rounded, so that every view rounds them alike.
/// </summary>
internal sealed class SiteResponse(RankedSite ranked, ProcedureState state)
{
    // A microvolt, if the lead is calibrated.
    private const int SampleDecimals = 3;

    private readonly MeasuredSite _site = ranked.Measured;

    public int Number => _site.Number;

    public string Name => _site.Site.Name;

    public string? Landmark => _site.Site.Landmark?.Name();

    public SitePosition? Position => _site.Site.Position;

    public int? Rank => ranked.Rank;

    public bool Tied => ranked.IsTied;

    public bool Chosen => Number == state.ChosenNumber;

    public int Beats => _site.Result.Beats;

    public bool EnoughBeats => _site.Result.HasEnoughBeats;

    public LeftOutBeats LeftOut => _site.Result.LeftOut;

    public string LeftOutText => SiteTexts.LeftOut(LeftOut);

    public string? Caution => SiteTexts.Caution(_site.Result);

    public double? QrsMs => _site.QrsMs;

    public double? QrsLowMs => _site.LowMs;

    public double? QrsHighMs => _site.HighMs;

    public bool Corrected => _site.Correction is not null;

    public double? AutomaticQrsMs => _site.Result.Width?.QrsMs;

    public double? SpikeToEndMs => _site.SpikeToEndMs;

    public double? ChangeFromNativeMs => Number == ProcedureState.BaselineNumber ? null : _site.QrsMs - state.Baseline?.QrsMs;

    public double? RateBpm => _site.Result.Width?.RateBpm;

    public AveragedSiteBeat? Average => _site.Result.Width?.Average is { } average
        ? new(
            average.RateHz,
            _site.Bounds!.OnsetMs,
            _site.Bounds.OffsetMs,
            [.. average.Leads.Select(
                lead => new AveragedSiteLead(lead.Name, lead.IsCalibrated, [.. lead.Samples.Select(Rounded)]))])
        : null;

    private static double Rounded(float sample) => Math.Round(sample, SampleDecimals);
}

/// <summary>A site's averaged beat. Its bounds count from its first sample.</summary>
internal sealed record AveragedSiteBeat(double RateHz, double OnsetMs, double OffsetMs, IReadOnlyList<AveragedSiteLead> Leads);

internal sealed record AveragedSiteLead(string Name, bool Calibrated, IReadOnlyList<double> Samples);

/// <summary>A step that was taken. <c>StayTimeS</c> is where in the stay's waveform a measurement began.</summary>
internal sealed record StepResponse(DateTimeOffset At, string User, string Text, double? StayTimeS);
