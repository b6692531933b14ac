using StreamEcg.Signal.Rhythm.Watching;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>Second- or third-degree block, as soon as it is named.</summary>
internal sealed class AvBlockRule(RhythmView view) : NamedRhythmRule(AlarmKind.AvBlock, view)
{
    protected override double LeastSeconds => 0;

    protected override bool Covers(HeartRhythm rhythm) => rhythm.IsBlock();

    protected override Dictionary<string, double> Evidence() => new()
    {
        ["degree"] = View.Organised.Rhythm switch { HeartRhythm.AvBlock2 => 2, HeartRhythm.AvBlock3 => 3, _ => double.NaN },
        ["rate_bpm"] = Math.Round(View.HeartRateBpm ?? double.NaN),
    };
}
