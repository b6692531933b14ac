using StreamEcg.Signal.Rhythm.Watching;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>Atrial fibrillation or flutter for the limit's time.</summary>
internal sealed class AfRule(RhythmView view) : NamedRhythmRule(AlarmKind.Af, view)
{
    private const int EvidenceBeats = 18;

    protected override double LeastSeconds => View[AlarmLimit.AfSeconds];

    protected override bool Covers(HeartRhythm rhythm) => rhythm.IsAfOrFlutter();

    protected override Dictionary<string, double> Evidence()
    {
        var intervals = Enumerable.Range(0, Math.Min(EvidenceBeats, View.Beats.Count))
            .Select(age => (double)View.Beats[age].Interval)
            .Where(interval => interval > 0)
            .ToList();
        var changes = intervals.Zip(intervals.Skip(1), (one, next) => Math.Abs(Math.Log(one / next)));
        return new()
        {
            ["rate_bpm"] = Math.Round(View.Bpm(intervals.DefaultIfEmpty(double.NaN).Average())),
            ["rr_change_percent"] = Math.Round(100 * changes.DefaultIfEmpty(double.NaN).Average()),
        };
    }
}
