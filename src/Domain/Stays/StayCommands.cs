namespace StreamEcg.Domain.Stays;

/// <summary>What a user asks of a stay.</summary>
internal abstract record StayCommand(string User);

/// <summary>Without an id, every alarm of the stay.</summary>
internal sealed record AcknowledgeAlarm(string? AlarmId, string User) : StayCommand(User);

internal sealed record ChangeLimits(LimitChanges Changes, string User) : StayCommand(User);

internal sealed record RelearnBed(string User) : StayCommand(User);
