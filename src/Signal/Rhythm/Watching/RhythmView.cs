using StreamEcg.Signal.Learning;
using StreamEcg.Signal.Traces;
using static StreamEcg.Signal.Rhythm.Tuning.BeatTuning;

namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>What all rules share: the limits, the state of the leads, the latest beats and the look of the waveform.</summary>
internal sealed class RhythmView
{
    private readonly Dictionary<AlarmLimit, double> _limits = new(ReferenceEqualityComparer.Instance);

    public RhythmView(BedSignal signal, Network? network)
    {
        Signal = signal;
        Rate = signal.Rate;
        Leads = [.. signal.Leads.Select(lead => new LeadWatch(lead, Rate))];
        HeartRate = new HeartRateMeter(Beats, Rate);
        Doubt = new NoiseDoubt(this);
        Quiet = new QuietJudge(this);
        Waveform = new WaveformWatch(this, new WaveformJudge(Leads, Rate, network));
    }

    public BedSignal Signal { get; }

    public SampleRate Rate { get; }

    public LeadWatch[] Leads { get; }

    public BeatLog Beats { get; } = new();

    public HeartRateMeter HeartRate { get; }

    public NoiseDoubt Doubt { get; }

    public QuietJudge Quiet { get; }

    public WaveformWatch Waveform { get; }

    public long Now { get; private set; }

    public bool HasEnded { get; private set; }

    /// <summary>Every beat before this position is known.</summary>
    public long KnownUntil => HasEnded ? Now : Now - Rate.SamplesIn(DetectionDelaySeconds);

    public bool AreAllLeadsOff { get; private set; } = true;

    /// <summary>Since when some lead has been connected.</summary>
    public long OnSince { get; private set; }

    /// <summary>The latest beat, or the return of the signal if that is later.</summary>
    public long SilentSince => Math.Max(Beats.LastSample ?? 0, OnSince);

    /// <summary>The heart rate as last told; null in fibrillation and noise, where no rule should trust the beats.</summary>
    public float? HeartRateBpm { get; set; }

    public double this[AlarmLimit limit] => _limits[limit];

    public void Use(AlarmLimits limits)
    {
        foreach (var limit in AlarmLimits.Catalog)
        {
            _limits[limit] = limits[limit];
        }
    }

    public double SecondsSince(long sample) => Rate.ToSeconds(Now - sample);

    public double Bpm(double intervalSamples) => 60 / Rate.ToSeconds(intervalSamples);

    public void Tick(bool hasEnded)
    {
        var (before, isAnyOn) = (Now, false);
        (Now, HasEnded) = (Signal.Now, hasEnded);
        foreach (var lead in Leads)
        {
            lead.Tick();
            isAnyOn |= !lead.IsOff;
        }

        (OnSince, AreAllLeadsOff) = (AreAllLeadsOff ? before : OnSince, !isAnyOn);
        Waveform.Tick();
    }

    public void Add(BeatDraft beat)
    {
        if (IsFaint(beat) || IsBareSpike(beat))
        {
            return;
        }

        var last = Beats.LastSample;
        var isJoined = last >= OnSince && (beat.PreviousSample is not null || IsAnyLeadWhole(last.Value, beat.Sample));
        var isClear = isJoined && Quiet.IsQuietBetween(last!.Value, beat.Sample);
        Beats.Add(new LoggedBeat(beat, isJoined ? beat.Sample - last!.Value : 0, isClear, IsGood(beat)));
        HeartRate.Update();
    }

    /// <summary>Learns the leads' usual size from a finished beat, unless it could be artifact.</summary>
    public void Learn(LoggedBeat beat)
    {
        for (var lead = 0; beat.FitsItsShape && !Doubt.IsStanding && lead < Leads.Length; lead++)
        {
            if (beat.Draft.LeadQuality[lead] >= GoodQuality && (beat.IsGood || beat.IsSupraventricularOrPaced))
            {
                Leads[lead].Learn(beat.Sample);
            }
        }
    }

    private bool IsGood(BeatDraft beat)
    {
        for (var index = 0; beat.Quality >= GoodQuality && index < Leads.Length; index++)
        {
            if (beat.LeadQuality[index] >= GoodQuality
                && !Leads[index].IsImpossible(Leads[index].SwingAround(beat.Sample)))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsAnyLeadWhole(long from, long to)
    {
        foreach (var lead in Leads)
        {
            if (lead.IsWhole(from, to))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsBareSpike(BeatDraft beat)
    {
        foreach (var lead in Leads)
        {
            if (!lead.IsOff && !lead.BareSpikes.IsAt(beat.Sample))
            {
                return false;
            }
        }

        return !AreAllLeadsOff;
    }

    // Small in every lead, and tiny in the leads together: a lead with small complexes cannot tell a P wave from a beat.
    private bool IsFaint(BeatDraft beat)
    {
        var (isSmall, swings, usualSwings) = (true, 0f, 0f);
        for (var index = 0; index < Leads.Length; index++)
        {
            var lead = Leads[index];
            if (!lead.IsOff && isSmall)
            {
                var swing = lead.SwingAround(beat.Sample);

                // Without a known scale, a flawless beat may just mean that the gain was turned down.
                var hasScale = lead.Signal.Info.IsCalibrated && lead.KnowsUsualSwing;
                isSmall &= swing < LoudShare * lead.UsualSwing
                    && (hasScale ? swing < FaintMillivolts : beat.LeadQuality[index] < FlawlessQuality);
                (swings, usualSwings) = (swings + swing, usualSwings + lead.UsualSwing);
            }
        }

        return isSmall && swings < FaintShare * usualSwings;
    }
}
