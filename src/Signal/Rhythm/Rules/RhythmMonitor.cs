using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Learning;
using StreamEcg.Signal.Rhythm.Watching;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;
using static StreamEcg.Signal.Rhythm.Tuning.BeatTuning;
using static StreamEcg.Signal.Rhythm.Tuning.RateTuning;
using static StreamEcg.Signal.Rhythm.Tuning.TechnicalTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>Follows the heart rate, and judges every alarm rule that the signal can answer.</summary>
internal sealed class RhythmMonitor
{
    private readonly long _settledAt;
    private readonly RhythmView _view;
    private readonly ShapeCensus _shapes = new();
    private readonly VfRule _vf;
    private readonly SilenceRule _asystole;
    private readonly VtRule _vt;
    private readonly NoisyRule _noisy;
    private readonly AlarmRule[] _rules;

    /// <param name="signal">The bed's traces.</param>
    /// <param name="limits">The limits to begin with.</param>
    /// <param name="waveformNetwork">For cross-validation; null for the shipped weights.</param>
    public RhythmMonitor(BedSignal signal, AlarmLimits limits, Network? waveformNetwork = null)
    {
        var view = _view = new RhythmView(signal, waveformNetwork);
        var leadsOff = new LeadsOffRule(view);
        _vt = new VtRule(view);
        _vf = new VfRule(view);
        _asystole = new SilenceRule(AlarmLimit.AsystoleSeconds, view, _vf);
        _noisy = new NoisyRule(view, leadsOff, _vf, _vt, _asystole);

        // A rule comes after those that it consults.
        _rules =
        [
            leadsOff, _vf, _asystole, _vt,
            new SlowRule(AlarmLimit.ExtremeBradyBpm, AlarmLimit.ExtremeBradyBeats, view),
            new FastRule(AlarmLimit.ExtremeTachyBpm, AlarmLimit.ExtremeTachyBeats, view, _vt),
            new SlowRule(AlarmLimit.HrLowBpm, null, view),
            new FastRule(AlarmLimit.HrHighBpm, null, view, _vt),
            new NsvtRule(view, _vt), new SilenceRule(AlarmLimit.PauseSeconds, view, _vf), new NoCaptureRule(view),
            new AfRule(view), new StRule(view), new QtcRule(view), new PvcRateRule(view), new BigeminyRule(view),
            _noisy,
        ];
        _settledAt = signal.Leads.Any(lead => lead.Info.IsCalibrated) ? 0 : signal.Rate.SamplesIn(SettlingSeconds);
        Limits = limits;
    }

    public AlarmLimits Limits
    {
        get;
        set
        {
            field = value;
            _view.Use(value);
            foreach (var rule in _rules)
            {
                rule.IsOn = !value.Off.Contains(rule.Kind) || !AlarmLimits.CanSwitchOff(rule.Kind);
            }
        }
    }

    /// <summary>Zero in asystole, and null while it cannot be told.</summary>
    public float? HeartRateBpm => _view.HeartRateBpm;

    private bool IsSettling => _view.Signal.Now < _settledAt;

    /// <summary>Takes what one lead detected, before fusion.</summary>
    public void OnLeadDetection(int lead, QrsDetection detection)
    {
        if (detection.Confidence >= QrsDetection.BeatConfidence)
        {
            _view.Leads[lead].NoteDetection(detection.Sample);
        }
    }

    /// <summary>Takes a beat as soon as it is detected.</summary>
    public void OnDetected(BeatDraft beat) => _view.Add(beat);

    /// <summary>Takes the same beat with its shape, which is counted even if the rules ignore the beat.</summary>
    public void OnShaped(BeatDraft beat)
    {
        if (beat.Shape is not { } shape)
        {
            return;
        }

        _shapes.Fade();
        var tally = _shapes.Count(shape.Id, shape.Slot);
        if (_view.Beats.AgeOf(beat.Sample) is { } age)
        {
            (_view.Beats[age].Shape, _view.Beats[age].Tally) = (shape, tally);
        }
    }

    /// <summary>Takes the same beat again, once it is measured and classified.</summary>
    public void OnFinished(Beat beat)
    {
        if (_view.Beats.AgeOf(beat.Sample) is not { } age)
        {
            return;
        }

        _view.Beats[age].Class = beat.Class;
        if (!IsSettling || _view.Beats[age].IsSupraventricularOrPaced)
        {
            _view.Learn(_view.Beats[age]);
            foreach (var rule in _rules)
            {
                rule.OnFinished(beat, age);
            }
        }
    }

    /// <summary>Judges the rules. Conditions that are met when the signal ends are left standing.</summary>
    public void Tick(bool hasEnded, List<AlarmChange> changes)
    {
        _view.Tick(hasEnded);
        if (_view.Waveform.IsFresh || _view.AreAllLeadsOff)
        {
            _view.HeartRateBpm = ReadHeartRate();
        }

        foreach (var rule in _rules)
        {
            if ((_view.Waveform.IsFresh && !IsSettling) || rule.IsUrgent)
            {
                rule.Judge(changes);
            }
        }

        if (_view.Waveform.IsFresh)
        {
            _view.Doubt.Update(_noisy.IsMet);
        }
    }

    public void Relearn()
    {
        _shapes.Clear();
        Array.ForEach(_view.Leads, lead => lead.Relearn());
        Array.ForEach(_rules, rule => rule.Relearn());
    }

    private float? ReadHeartRate()
    {
        if (_view.AreAllLeadsOff || _vf.IsStanding)
        {
            return null;
        }

        if (_asystole.IsMet)
        {
            return 0;
        }

        var silence = _view.SecondsSince(_view.SilentSince);
        var isWaitingForAsystole = silence > LongestUnexplainedSilenceSeconds
            && silence <= _view[AlarmLimit.AsystoleSeconds] + (2 * DetectionDelaySeconds)
            && _view.Quiet.IsQuietAfterBeat(_view.SilentSince, _view.KnownUntil);
        var isReadable = _view.SilentSince == _view.Beats.LastSample
            && (silence <= LongestUnexplainedSilenceSeconds || isWaitingForAsystole)
            && (_vt.IsStanding || !IsBuriedInNoise());
        return isReadable ? _view.HeartRate.Bpm(_view.KnownUntil - _view.SilentSince) : null;
    }

    // No lead looks like an ordinary rhythm, and most of the beats found are doubtful.
    private bool IsBuriedInNoise()
    {
        var windows = WaveformWatch.WindowsIn(NoiseSeconds);
        if (_view.Waveform.Mean(windows).Noise < NoiseOdds)
        {
            return false;
        }

        var (beats, sound) = (_view.Beats.CountAfter(_view.Waveform.StartOf(windows)), 0);
        for (var age = 0; age < beats; age++)
        {
            sound += _view.Beats[age] is { IsGood: true, FitsItsShape: true } ? 1 : 0;
        }

        return 2 * sound <= beats;
    }
}
