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

    protected override double ReleaseSeconds => NoisyReleaseSeconds;

    private long Onset => _lastAccountedFor - View.Rate.SamplesIn(NoticeSeconds);

    protected override Finding? Find()
    {
        var isAccountedFor = View.HeartRateBpm is not null;
        foreach (var rule in explanations)
        {
            isAccountedFor |= rule.IsStanding;
        }

        _lastAccountedFor = isAccountedFor ? Math.Max(_lastAccountedFor, View.Now) : _lastAccountedFor;
        var hasLasted = IsStanding || View.SecondsSince(Onset) >= View[AlarmLimit.NoisySeconds];
        return !isAccountedFor && hasLasted ? Since(Onset) : null;
    }

    protected override Dictionary<string, double> Evidence() => new() { ["unreadable_s"] = View.SecondsSince(Onset) };
}
