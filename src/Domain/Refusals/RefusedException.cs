using StreamEcg.Signal;

namespace StreamEcg.Domain.Refusals;

/// <summary>A change was not made. The message says why, and never holds a patient's name.</summary>
internal sealed class RefusedException(RefusalKind kind, string message, Exception? cause = null) : InputException(message, cause)
{
    public RefusalKind Kind => kind;
}

internal enum RefusalKind
{
    /// <summary>A value is wrong in itself.</summary>
    Invalid,

    /// <summary>There is no such bed, alarm or stay.</summary>
    NotFound,

    /// <summary>The change does not fit the present state.</summary>
    Conflict,

    /// <summary>The bed or the database did not answer; trying again may help.</summary>
    Unavailable,

    /// <summary>What is stored cannot be read; the fault is not the caller's.</summary>
    Damaged,
}
