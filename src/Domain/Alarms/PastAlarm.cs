using StreamEcg.Domain.Events;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Domain.Alarms;

/// <summary>An alarm as the journal tells it.</summary>
/// <param name="Raised">Its beginning.</param>
/// <param name="Ended">The end of its condition, if that has come.</param>
/// <param name="Acknowledged">Its first acknowledgement.</param>
internal sealed record PastAlarm(AlarmRaised Raised, AlarmEnded? Ended = null, AlarmAcknowledged? Acknowledged = null)
{
    public AlarmEpisode Episode => new(
        new ConditionBegan(Raised.Kind, Raised.OnsetSample, Raised.RaisedSample, Raised.Evidence) { IsRepeat = Raised.IsRepeat },
        Ended?.EndSample);
}
