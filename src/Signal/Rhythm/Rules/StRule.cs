using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.BeatTuning;
using static StreamEcg.Signal.Rhythm.Tuning.RepolarisationTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// The ST level of conducted beats has left the patient's baseline in some lead. Uncalibrated leads have no level.
/// </summary>
internal sealed class StRule(RhythmView view) : AlarmRule(AlarmKind.St, view)
{
    private readonly BlockTrend[] _microvolts = [.. view.Leads.Select(_ => new BlockTrend(WidestSpreadMicrovolts))];
    private readonly Excursion[] _excursions = [.. view.Leads.Select(_ => new Excursion(toleratedBlocks: 0))];
    private long _blockStart;

    protected override double ReleaseSeconds => StReleaseSeconds;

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

    public override void Relearn()
    {
        Array.ForEach(_microvolts, trend => trend.Relearn());
        Array.ForEach(_excursions, excursion => excursion.Forget());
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

    private double? Change(int lead) => _microvolts[lead].Level - _microvolts[lead].Baseline;

    private void CloseBlock()
    {
        var limitMicrovolts = 1000 * View[AlarmLimit.StMillivolts] * (IsStanding ? StKeepingShare : 1);
        for (var lead = 0; lead < _excursions.Length; lead++)
        {
            _microvolts[lead].CloseBlock();
            bool? isPast = Change(lead) is { } change ? Math.Abs(change) >= limitMicrovolts : null;
            _excursions[lead].Add(isPast, _blockStart, View.Now);
        }

        _blockStart = View.Now;
    }
}
