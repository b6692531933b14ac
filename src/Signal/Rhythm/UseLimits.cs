namespace StreamEcg.Signal.Rhythm;

/// <summary>Judge alarms by these limits from here on.</summary>
internal sealed record UseLimits(AlarmLimits Limits) : SignalElement;
