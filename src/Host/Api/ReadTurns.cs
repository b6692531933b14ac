using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.WebUtilities;

namespace StreamEcg.Host.Api;

/// <summary>
/// Keeps reads of stored data from taking the threads and the database from live beds. An answer is worked out in its turn and
/// sent after it, so a slow client holds no turn, and its place only until a deadline.
/// </summary>
internal static class ReadTurns
{
    /// <summary>What a client has for any answer. A large one gets the time that a line of 1 Mbit/s needs on top.</summary>
    public static readonly TimeSpan SendAllowance = TimeSpan.FromSeconds(30);

    private const double SlowestBytesPerSecond = 125_000;
    private const string RetryAfterSeconds = "5";

    /// <summary>Holds a screen of signal. The rest of a larger answer waits in a temporary file.</summary>
    private const int BytesInMemory = 2 << 20;

    public static TRoute TakesTurns<TRoute>(this TRoute route, ReadLane lane)
        where TRoute : IEndpointConventionBuilder => route.RequireRateLimiting(lane.Name).WithMetadata(lane);

    public static void AddReadTurns(this IServiceCollection services) => services.AddRateLimiter(limiter =>
    {
        foreach (var lane in ReadLane.All)
        {
            limiter.AddConcurrencyLimiter(
                lane.Name, limits => (limits.PermitLimit, limits.QueueLimit) = (lane.Places, ReadLane.QueueLength));
        }

        limiter.OnRejected = (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = RetryAfterSeconds;
            return new ValueTask(Problems.Write(rejected.HttpContext, StatusCodes.Status503ServiceUnavailable,
                "Too many reads of stored data are waiting. Try again shortly, with fewer at once."));
        };
    });

    public static void UseReadTurns(this WebApplication app)
    {
        var time = app.Services.GetRequiredService<TimeProvider>();
        var turns = ReadLane.All.ToDictionary(lane => lane, lane => new SemaphoreSlim(lane.Turns));
        app.UseRateLimiter();
        app.Use(next => context => context.GetEndpoint()?.Metadata.GetMetadata<ReadLane>() is { } lane
            ? AnswerAsync(context, next, turns[lane], time)
            : next(context));
    }

    private static async Task AnswerAsync(HttpContext context, RequestDelegate next, SemaphoreSlim turn, TimeProvider time)
    {
        await using var answer = new FileBufferingWriteStream(BytesInMemory);
        var wire = context.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        var draft = new StreamResponseBodyFeature(answer);
        await turn.WaitAsync(context.RequestAborted);
        try
        {
            context.Features.Set<IHttpResponseBodyFeature>(draft);
            await next(context);
            await draft.CompleteAsync();
        }
        finally
        {
            context.Features.Set(wire);
            turn.Release();
        }

        context.Response.ContentLength = answer.Length > 0 ? answer.Length : null;
        var allowed = SendAllowance + TimeSpan.FromSeconds(answer.Length / SlowestBytesPerSecond);
        using var deadline = new CancellationTokenSource(allowed, time);
        await using var hangUp = deadline.Token.Register(context.Abort);
        await answer.DrainBufferAsync(wire.Stream, context.RequestAborted);
    }
}
