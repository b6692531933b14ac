using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.BeatTuning;
using static StreamEcg.Signal.Rhythm.Tuning.RepolarisationTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// The ST level of conducted beats has left the patient's baseline in some lead. Uncalibrated leads have no level.
/// The baseline may have been learned inside an episode, so a lasting move back toward zero becomes the baseline instead.
/// </summary>
internal sealed class StRule(RhythmView view) : AlarmRule(AlarmKind.St, view)
{
    private readonly BlockTrend[] _microvolts = [.. view.Leads.Select(_ => new BlockTrend(WidestSpreadMicrovolts))];
    private readonly Excursion[] _excursions = [.. view.Leads.Select(_ => new Excursion(toleratedBlocks: 0))];
    private readonly Excursion[] _recoveries = [.. view.Leads.Select(_ => new Excursion(toleratedBlocks: 0))];
    private readonly bool[] _wasPast = new bool[view.Leads.Length];
    private readonly float?[] _firstHeldLevels = new float?[view.Leads.Length];
    private long _blockStart;

    protected override double ReleaseSeconds => StReleaseSeconds;

    public int BaselineCount { get; private set; }

    // Another lead cannot speak for one that showed the shift.
    protected override bool CanTell => Enumerable.Range(0, _wasPast.Length)
        .Any(lead => Change(lead) is not null && (_wasPast[lead] || !_wasPast.Contains(true)));

    public float? Baseline(int lead) => _microvolts[lead].Baseline;

    public void Recall(int lead, float? baseline)
    {
        _microvolts[lead].Baseline = baseline;
        CountBaselines();
    }

    public override void OnFinished(Beat beat, int age)
    {
        var isUsable = beat.Class == BeatClass.Normal && View.Beats[age] is { FitsItsShape: true, HasFamiliarShape: true };
        for (var lead = 0; isUsable && lead < beat.LeadStMicrovolts.Count; lead++)
        {
            if (beat.LeadStMicrovolts[lead] is { } level && beat.LeadQuality[lead] >= GoodQuality)
            {
                _microvolts[lead].Add(level);
            }
        }
    }

    public override void Relearn(bool isOrdered)
    {
        (IsHeld, BaselineCount) = (IsHeld && !isOrdered, 0);
        Array.ForEach(_microvolts, trend => trend.Relearn());
        Array.ForEach([.. _excursions, .. _recoveries], excursion => excursion.Forget());
    }

    protected override Finding? Find()
    {
        if (View.SecondsSince(_blockStart) >= BlockSeconds)
        {
            CloseBlock();
        }

        foreach (var excursion in _excursions)
        {
            if (excursion.Lasting(IsStanding ? 0 : View.Rate.SamplesIn(View[AlarmLimit.StSeconds])) is { } finding)
            {
                return finding;
            }
        }

        return null;
    }

    protected override Dictionary<string, double> Evidence() => Enumerable.Range(0, _excursions.Length)
        .Where(lead => _excursions[lead].Onset is not null)
        .DistinctBy(LeadName)
        .ToDictionary(lead => $"st_change_{LeadName(lead)}_uv", lead => Math.Round(Change(lead) ?? double.NaN));

    private string LeadName(int lead) => View.Signal.Leads[lead].Info.Name;

    private double? Change(int lead) => _microvolts[lead].Level - (Baseline(lead) ?? (IsHeld ? AssumedBaseline(lead) : null));

    // A shift that outlived its baseline must not become the new one. It is measured from zero until it has gone half way back.
    private float? AssumedBaseline(int lead) =>
        _microvolts[lead].Level / _firstHeldLevels[lead] < ResolvedShare ? _microvolts[lead].Level : 0;

    private void CountBaselines() => BaselineCount = _microvolts.Count(trend => trend.Baseline is not null);

    private void CloseBlock()
    {
        var limitMicrovolts = 1000 * View[AlarmLimit.StMillivolts] * (IsStanding ? StKeepingShare : 1);
        for (var lead = 0; lead < _excursions.Length; lead++)
        {
            _microvolts[lead].CloseBlock(mayLearn: !IsHeld);
            _firstHeldLevels[lead] = IsHeld && Baseline(lead) is null ? _firstHeldLevels[lead] ?? _microvolts[lead].Level : null;
            bool? isPast = Change(lead) is { } change ? Math.Abs(change) >= limitMicrovolts : null;
            var isRecovery = IsNearerZero(lead, limitMicrovolts);
            _excursions[lead].Add(isPast is { } away ? away && !isRecovery : null, _blockStart, View.Now);
            _recoveries[lead].Add(isPast is { } back ? back && isRecovery : null, _blockStart, View.Now);
            _wasPast[lead] = (isPast == true && !isRecovery) || (_wasPast[lead] && IsStanding);
            if (isRecovery && _recoveries[lead].Lasting(View.Rate.SamplesIn(View[AlarmLimit.StSeconds])) is not null)
            {
                _microvolts[lead].Baseline = _microvolts[lead].Level;
                _recoveries[lead].Forget();
            }
        }

        CountBaselines();
        _blockStart = View.Now;
    }

    // A level that has gone through zero and as far as the limit on the other side is a new shift.
    private bool IsNearerZero(int lead, double limitMicrovolts) =>
        (_microvolts[lead].Level, Baseline(lead)) is ({ } level, { } baseline)
        && Math.Abs(level) < Math.Abs(baseline) && (level * baseline > 0 || Math.Abs(level) < limitMicrovolts);
}
