using StreamEcg.Signal.Rhythm.Watching;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>Met while the organised rhythm has one of some names. An unreadable stretch does not end it.</summary>
internal abstract class NamedRhythmRule(AlarmKind kind, RhythmView view) : AlarmRule(kind, view)
{
    // Our choice: an episode is forgotten when it has not been seen for so long.
    private const double StaleSeconds = 60;

    private Finding? _episode;

    // Our choice: about one window of the network that names rhythms.
    protected override double ReleaseSeconds => 10;

    /// <summary>How long the rhythm must have been seen.</summary>
    protected abstract double LeastSeconds { get; }

    // A rhythm is named within about 20 s of its onset, and seen up to about 10 s ago.
    protected override double FindingSeconds => LeastSeconds + 30;

    protected abstract bool Covers(HeartRhythm rhythm);

    protected override Finding? Find()
    {
        var named = View.Organised;
        if (Covers(named.Rhythm))
        {
            _episode = new Finding(_episode?.Onset ?? named.OnsetSample, named.SeenUntilSample);
        }
        else if (named.Rhythm is not (HeartRhythm.Unknown or HeartRhythm.Noise)
            || (_episode is { } last && View.SecondsSince(last.Until) >= StaleSeconds))
        {
            _episode = null;
        }

        return _episode is { } episode && View.Rate.ToSeconds(episode.Until - episode.Onset) >= LeastSeconds ? episode : null;
    }
}
