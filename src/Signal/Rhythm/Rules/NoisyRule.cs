using StreamEcg.Signal.Rhythm.Watching;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// The last resort, which leaves no silent state: for whatever reason there is no heart rate,
/// and none of the alarms stands that would explain it.
/// </summary>
internal sealed class NoisyRule(RhythmView view, params AlarmRule[] explanations) : AlarmRule(AlarmKind.Noisy, view)
{
    // The rate is given up only after about this much noise or silence, which counts toward the limit.
    private const double NoticeSeconds = 3;

    private long _lastAccountedFor = view.Rate.SamplesIn(NoticeSeconds);

    protected override double ReleaseSeconds => 4;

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
