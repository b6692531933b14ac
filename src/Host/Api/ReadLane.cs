namespace StreamEcg.Host.Api;

/// <summary>A kind of read with a queue of its own, so that it never waits behind another kind.</summary>
/// <param name="Name">Of its rate limiter.</param>
/// <param name="Turns">How many answers are worked out at once. Each takes a thread and a database connection.</param>
/// <param name="Places">How many are admitted at once: waiting for a turn, being worked out, or being sent.</param>
internal sealed record ReadLane(string Name, int Turns, int Places)
{
    /// <summary>How many more wait for a place, which costs them only their connection.</summary>
    public const int QueueLength = 100;

    public static readonly ReadLane History = new("history", Turns: 2, Places: 32);

    /// <summary>An export keeps a core busy for minutes, and needs room on disk until it is sent.</summary>
    public static readonly ReadLane Exports = new("exports", Turns: 1, Places: 4);

    /// <summary>The page of a running implantation asks twice a second, and cannot wait for anyone's history.</summary>
    public static readonly ReadLane Procedure = new("procedure", Turns: 2, Places: 32);

    public static readonly IReadOnlyList<ReadLane> All = [History, Exports, Procedure];
}
