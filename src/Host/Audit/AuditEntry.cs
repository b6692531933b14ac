namespace StreamEcg.Host.Audit;

internal enum AuditAction
{
    Login,
    LoginFailed,

    /// <summary>Refused unchecked, after too many wrong passwords.</summary>
    LoginThrottled,
    Logout,
    Read,
    Export,

    /// <summary>A bed's live signal was sent.</summary>
    Watch,

    /// <summary>A request that changes something; its answer shows the patient too.</summary>
    Change,

    /// <summary>Stands for entries that could not be written.</summary>
    EntriesLost,
}

/// <summary>Who did what. It holds nothing that a caller typed freely, and so no patient's name and no password.</summary>
/// <param name="At">When; for folded repeats, the last of them.</param>
/// <param name="Action">What kind of thing was done.</param>
/// <param name="User">The account; for a command, the user of the machine. Null for a failed login under an unknown name.</param>
/// <param name="Address">Where the request came from; null for a command.</param>
/// <param name="What">The route or command.</param>
/// <param name="Stay">The stay concerned, if it is just one.</param>
/// <param name="Status">The HTTP status of the answer.</param>
/// <param name="Count">How many times since the last entry like it.</param>
internal sealed record AuditEntry(
    DateTimeOffset At, AuditAction Action, string? User = null, string? Address = null, string? What = null,
    string? Stay = null, int? Status = null, long Count = 1)
{
    /// <summary>Null stands for any.</summary>
    public bool Concerns(string? user, string? stay) =>
        (user is null || user.Equals(User, StringComparison.OrdinalIgnoreCase)) && (stay is null || stay == Stay);
}
