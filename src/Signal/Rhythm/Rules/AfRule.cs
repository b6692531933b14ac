using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.AfTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// Atrial fibrillation: conducted beats whose intervals are irregular and follow no pattern, and that no steady P wave precedes.
/// Each beat adds evidence for or against to a bounded sum (after Page 1954), which also dates the beginning and the end.
/// </summary>
internal sealed class AfRule(RhythmView view) : AlarmRule(AlarmKind.Af, view)
{
    private readonly PWaveWatch _pWaves = new(view.Signal);

    // Natural logarithms, so that differences are relative. Index 0 is the newest.
    private readonly float[] _intervals = new float[ComparedPairs + 2];
    private int _intervalCount;
    private float _sum;
    private bool _wasConducted;
    private long _latest;
    private long _onset;
    private long? _until;

    protected override double ReleaseSeconds => AfReleaseSeconds;

    // The sum takes about as long to become certain as the episode must then last.
    protected override double FindingSeconds => 2 * View[AlarmLimit.AfSeconds];

    public override void OnFinished(Beat beat, int age)
    {
        var logged = View.Beats[age];
        var isConducted = beat.Class is BeatClass.Normal or BeatClass.Supraventricular
            && logged is { IsGood: true, FitsItsShape: true };
        if (isConducted && logged.Interval > 0 && View.HeartRateBpm is not null)
        {
            // An early beat has a P wave of its own, or one hidden in a T wave. The pause after an ectopic beat shows it best.
            var interval = MathF.Log(logged.Interval);
            if (IsAmongTheLonger(interval))
            {
                _pWaves.Add(logged.Shape?.AlignedPosition ?? beat.Sample, logged.Interval);
            }

            var steadiness = Math.Max(0, _pWaves.Likeness - ChanceLikeness);
            var irregularity = _wasConducted ? WeighInterval(interval, logged.IsIntervalClear) : 0;
            Weigh(beat.Sample, irregularity + (PWaveWeight * steadiness));
        }
        else if (beat.Class == BeatClass.Paced)
        {
            Weigh(beat.Sample, PacedBeatWeight);
        }

        _wasConducted = isConducted;
    }

    protected override Finding? Find() =>
        _until is { } until && View.SecondsSince(_latest) < AfStaleSeconds
            && View.Rate.ToSeconds(until - _onset) >= View[AlarmLimit.AfSeconds]
            ? new Finding(_onset, until)
            : null;

    protected override Dictionary<string, double> Evidence() => new()
    {
        ["rate_bpm"] = Math.Round(View.Bpm(_intervals.Take(_intervalCount).Average(MathF.Exp))),
        ["rr_change_percent"] = Math.Round(100 * Enumerable.Range(1, _intervalCount - 1).Average(age => Step(age - 1, age))),
    };

    private float Step(int age, int otherAge) => Math.Abs(_intervals[age] - _intervals[otherAge]);

    private bool IsAmongTheLonger(float interval)
    {
        var shorter = 0;
        for (var age = 0; age < _intervalCount; age++)
        {
            shorter += _intervals[age] < interval ? 1 : 0;
        }

        return 2 * shorter >= _intervalCount;
    }

    private bool IsOverdue(float interval) => _intervalCount > 0
        && interval - (VectorMath.Sum(_intervals.AsSpan(0, _intervalCount)) / _intervalCount) > MathF.Log(OverdueShare);

    private float WeighInterval(float interval, bool isClear)
    {
        var isOverdue = isClear && IsOverdue(interval);
        Array.Copy(_intervals, 0, _intervals, 1, _intervals.Length - 1);
        _intervals[0] = interval;
        _intervalCount = Math.Min(_intervalCount + 1, _intervals.Length);
        return isOverdue
            ? OverdueWeight
            : Bias + (StepWeight * Math.Min(Step(0, 1) / StepCap, 1)) + (NoveltyWeight * Novelty() / NoveltyCap);
    }

    // How far the last two intervals are from the nearest earlier pair. Ectopic patterns repeat, and fibrillation does not.
    private float Novelty()
    {
        var least = NoveltyCap;
        for (var age = 1; age + 1 < _intervalCount; age++)
        {
            least = float.MinNative(least, float.MaxNative(Step(0, age), Step(1, age + 1)));
        }

        return least;
    }

    private void Weigh(long sample, float evidence)
    {
        var isStale = _intervalCount <= 1 || View.Rate.ToSeconds(sample - _latest) >= AfStaleSeconds;
        (_sum, _latest) = (isStale ? 0 : Math.Clamp(_sum + evidence, 0, CertainSum), sample);
        if (_sum == 0)
        {
            (_onset, _until) = (sample, null);
        }
        else if (_sum == CertainSum)
        {
            _until = sample;
        }
    }
}
