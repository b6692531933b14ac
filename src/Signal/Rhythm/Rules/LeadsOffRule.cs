using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.TechnicalTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>Every lead is missing, constant or at its rail.</summary>
internal sealed class LeadsOffRule(RhythmView view) : AlarmRule(AlarmKind.LeadsOff, view)
{
    public override bool IsUrgent => true;

    protected override double ReleaseSeconds => LeadsOffReleaseSeconds;

    protected override bool CanTell => LastAlive == View.Now;

    private long LastAlive
    {
        get
        {
            var last = 0L;
            foreach (var lead in View.Leads)
            {
                last = Math.Max(last, lead.LastAlive);
            }

            return last;
        }
    }

    protected override Finding? Find() =>
        View.AreAllLeadsOff && View.WatchedSecondsSince(LastAlive) >= View[AlarmLimit.LeadsOffSeconds]
            ? Since(LastAlive)
            : null;

    protected override Dictionary<string, double> Evidence() => new() { ["no_signal_s"] = View.WatchedSecondsSince(LastAlive) };
}
