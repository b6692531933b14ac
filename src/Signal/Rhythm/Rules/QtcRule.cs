using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.RepolarisationTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// The QT of normal beats is long, or much longer than the patient's baseline. It is corrected after Fridericia,
/// for Bazett's correction would raise the alarm in any sinus tachycardia.
/// </summary>
internal sealed class QtcRule(RhythmView view) : AlarmRule(AlarmKind.Qtc, view)
{
    private readonly BlockTrend _qtcMs = new(WidestSpreadMs);
    private readonly Excursion _excursion = new(toleratedBlocks: 1);
    private float? _usualRrMs;
    private long _blockStart;

    protected override double ReleaseSeconds => QtcReleaseSeconds;

    /// <summary>The value that is judged: the median of the latest block of beats; null if it could not be measured.</summary>
    public float? LevelMs => _qtcMs.Level;

    public float? Baseline => _qtcMs.Baseline;

    protected override bool CanTell => _qtcMs.Level is not null;

    public void Recall(float? baseline) => _qtcMs.Baseline = baseline;

    public override void OnFinished(Beat beat, int age)
    {
        if (beat.RrMs is not { } rrMs || !View.Beats[age].IsIntervalClear)
        {
            return;
        }

        var usualMs = float.Lerp(_usualRrMs ?? rrMs, rrMs, 1 / UsualIntervalBeats);
        _usualRrMs = usualMs;
        if (beat is { Class: BeatClass.Normal, QtMs: { } qtMs } && 60_000 / usualMs <= View[AlarmLimit.QtcMaxBpm])
        {
            _qtcMs.Add(qtMs / MathF.Cbrt(usualMs / 1000));
        }
    }

    public override void Relearn(bool isOrdered)
    {
        IsHeld &= !isOrdered;
        _qtcMs.Relearn();
        _excursion.Forget();
    }

    protected override Finding? Find()
    {
        if (View.SecondsSince(_blockStart) >= BlockSeconds)
        {
            _qtcMs.CloseBlock(mayLearn: !IsHeld);
            _excursion.Add(
                _qtcMs.Level is { } level ? IsLong(level + (IsStanding ? QtcHysteresisMs : 0)) : null, _blockStart, View.Now);
            _blockStart = View.Now;
        }

        return _excursion.Lasting(IsStanding ? 0 : View.Rate.SamplesIn(View[AlarmLimit.QtcSeconds]));
    }

    protected override Dictionary<string, double> Evidence() => new()
    {
        ["qtc_ms"] = Math.Round(_qtcMs.Level ?? double.NaN),
        ["baseline_qtc_ms"] = Math.Round(_qtcMs.Baseline ?? double.NaN),
    };

    // A rise that outlived its baseline is measured from a normal QTc, and must not become the new baseline.
    private bool IsLong(double qtcMs) =>
        qtcMs > View[AlarmLimit.QtcMs] || qtcMs - (Baseline ?? (IsHeld ? NormalQtcMs : null)) > View[AlarmLimit.QtcRiseMs];
}
