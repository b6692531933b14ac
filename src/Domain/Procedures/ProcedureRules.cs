using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Refusals;
using StreamEcg.Signal;
using StreamEcg.Signal.Implants;

namespace StreamEcg.Domain.Procedures;

/// <summary>Decides whether a step may be taken now, and what then happened.</summary>
internal sealed class ProcedureRules(ProcedureState state, BedStatus bed, DateTimeOffset at, string user)
{
    // Far more than an operator tries, and few enough that a procedure fits one message between nodes.
    private const int MostSites = 60;

    // No QRS complex is narrower.
    private const double NarrowestQrsMs = 20;

    private static readonly Site OwnRhythm = new("Native");

    /// <summary>An end comes back with an empty result, for the caller to fill in.</summary>
    /// <exception cref="InputException">The step is refused; the message says why.</exception>
    public ProcedureEvent Decide(ProcedureStep step)
    {
        Require(state.Closed is null, "The procedure is closed. Begin a new one to measure again.");
        return step.Step switch
        {
            StepKind.StartBaseline => Start(ProcedureState.BaselineNumber, OwnRhythm, repeats: null),
            StepKind.StartSite => StartSite(NewSite(step), repeats: null),
            StepKind.RepeatSite => StartSite(Measured(step.Site).Site, step.Site),
            StepKind.End => End(),
            StepKind.Discard => new SiteDiscarded(
                at, user, step.Site is { } number && number == state.Running?.Number ? number : Measured(step.Site).Number),
            StepKind.Correct => Correct(step),
            StepKind.Choose => Choose(Measured(step.Site)),
            StepKind.Close => Close(),
            _ => new ProcedureClosed(at, user, IsAbandoned: true),
        };
    }

    private static void Require(bool condition, string refusal)
    {
        if (!condition)
        {
            throw new RefusedException(RefusalKind.Conflict, refusal);
        }
    }

    private void RequireNothingRunning() =>
        Require(state.Running is null, $"'{state.Running?.Site.Name}' is still being measured. End it first.");

    private MeasuredSite Measured(int? number) => state.Sites.Find(site => site.Number == number) ?? throw new RefusedException(
        RefusalKind.Conflict,
        number is null ? "Say which site, by its number." : $"Site {number} has not been measured, or was set aside.");

    private Site NewSite(ProcedureStep step)
    {
        var site = Site.Checked(step.Name, step.XMm, step.YMm, step.ZMm);
        Require(
            !state.Sites.Exists(other => other.Site.Name.Equals(site.Name, StringComparison.OrdinalIgnoreCase)),
            $"'{site.Name}' has been measured. Repeat it, or give the new site another name.");
        return site;
    }

    private MeasurementStarted StartSite(Site site, int? repeats)
    {
        RequireNothingRunning();
        Require(state.Baseline is not null,
            "Record the native baseline first. If the patient has no rhythm of their own, end it empty.");
        Require(state.LastNumber < MostSites, $"A procedure holds {MostSites} measurements. Close it and begin another.");
        return Start(state.LastNumber + 1, site, repeats);
    }

    private MeasurementStarted Start(int number, Site site, int? repeats)
    {
        RequireNothingRunning();
        Require(bed.StayId is null || bed.StayId == state.Opened.StayId,
            $"This procedure's patient is no longer in bed {bed.Id}. Close or abandon it.");
        Require(bed is { State: BedState.Streaming, Run: not null },
            $"Bed {bed.Id} has no signal. Check the device, and try again.");
        return new MeasurementStarted(
            at, user, new Measurement(number, site, repeats, bed.Position, bed.Run!.SecondsAt(bed.Position)));
    }

    private MeasurementEnded End()
    {
        Require(state.Running is not null, "Nothing is being measured. Start the baseline or a site first.");
        return new MeasurementEnded(at, user, SiteResult.Empty);
    }

    private BoundsCorrected Correct(ProcedureStep step)
    {
        var site = state.Find(step.Site) ?? Measured(step.Site);
        Require(site.Result.Width is not null, $"'{site.Site.Name}' has no averaged beat to set bounds on. Repeat it.");
        var lengthMs = site.Result.Width!.Average.LengthMs;
        return new BoundsCorrected(at, user, site.Number, (step.OnsetMs, step.OffsetMs) switch
        {
            (null, null) => null,
            ({ } onset, { } offset) when onset >= 0 && offset >= onset + NarrowestQrsMs && offset <= lengthMs =>
                new Calipers(onset, offset),
            _ => throw new InputException(
                $"Give an onset and an offset from 0 to {lengthMs:F0} ms, at least {NarrowestQrsMs} ms apart."),
        });
    }

    private SiteChosen Choose(MeasuredSite site)
    {
        RequireNothingRunning();
        Require(site.QrsMs is not null, $"'{site.Site.Name}' has no captured beats. Repeat it before choosing it.");
        return new SiteChosen(at, user, site.Number);
    }

    private ProcedureClosed Close()
    {
        RequireNothingRunning();
        Require(state.ChosenNumber is not null, "Choose the final site first, or abandon the procedure.");
        return new ProcedureClosed(at, user, IsAbandoned: false);
    }
}
