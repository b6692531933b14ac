using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.TechnicalTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// The last resort, which leaves no silent state: for whatever reason there is no heart rate,
/// and none of the alarms stands that would explain it.
/// </summary>
internal sealed class NoisyRule(RhythmView view, params AlarmRule[] explanations) : AlarmRule(AlarmKind.Noisy, view)
{
    private long _lastAccountedFor = view.Rate.SamplesIn(NoticeSeconds);
    private bool _wasAccountedFor;

    protected override double ReleaseSeconds => NoisyReleaseSeconds;

    private long Onset => _lastAccountedFor - View.Rate.SamplesIn(NoticeSeconds);

    protected override bool CanTell => true;

    public override void Resume(bool isStanding)
    {
        base.Resume(isStanding);
        _lastAccountedFor += View.Start;
    }

    protected override Finding? Find()
    {
        var isAccountedFor = View.HeartRateBpm is not null;
        foreach (var rule in explanations)
        {
            isAccountedFor |= rule.IsStanding;
        }

        _lastAccountedFor = isAccountedFor ? Math.Max(_lastAccountedFor, View.Now) : _lastAccountedFor;
        if (!isAccountedFor && _wasAccountedFor && (View.IsCutOff || View.AreBeatsStale))
        {
            // The rate was lost at once, to an outage. It may take as long to return as it does at the start.
            _lastAccountedFor = View.Now + View.Rate.SamplesIn(NoticeSeconds);
        }

        _wasAccountedFor = isAccountedFor;
        var hasLasted = IsStanding || View.IsBlinded || View.WatchedSecondsSince(Onset) >= View[AlarmLimit.NoisySeconds];
        return !isAccountedFor && hasLasted ? Since(Onset) : null;
    }

    protected override Dictionary<string, double> Evidence() => new() { ["unreadable_s"] = View.WatchedSecondsSince(Onset) };
}
