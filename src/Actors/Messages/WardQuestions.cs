using Akka.Actor;
using StreamEcg.Domain.Refusals;

namespace StreamEcg.Actors.Messages;

internal static class WardQuestions
{
    /// <summary>Sends a command through the ward to its bed, wherever that runs, and waits for the answer.</summary>
    /// <exception cref="RefusedException">It was refused, or no answer came; then the message is the one given.</exception>
    public static async Task<TAnswer> AskBedAsync<TAnswer>(
        this IActorRef ward, BedCommand command, TimeSpan timeout, string ifSilent)
        where TAnswer : IWardMessage
    {
        try
        {
            var answer = await ward.Ask<IWardMessage>(command, timeout);
            return answer is BedRefused refused ? throw new RefusedException(refused.Kind, refused.Reason) : (TAnswer)answer;
        }
        catch (AskTimeoutException silence)
        {
            throw new RefusedException(RefusalKind.Unavailable, ifSilent, silence);
        }
    }
}
