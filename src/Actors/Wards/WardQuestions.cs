using Akka.Actor;
using StreamEcg.Actors.Beds;

namespace StreamEcg.Actors.Wards;

internal static class WardQuestions
{
    /// <summary>Sends a command through the ward to its bed, wherever that runs, and waits for the answer.</summary>
    /// <exception cref="RefusedException">It was refused, or no answer came; then the message is the one given.</exception>
    public static async Task<TAnswer> AskBedAsync<TAnswer>(
        this IActorRef ward, BedCommand command, TimeSpan patience, string ifSilent)
        where TAnswer : IWardMessage
    {
        try
        {
            var answer = await ward.Ask<IWardMessage>(command, patience);
            return answer is BedRefused refused ? throw new RefusedException(refused.Kind, refused.Reason) : (TAnswer)answer;
        }
        catch (AskTimeoutException timeout)
        {
            throw new RefusedException(RefusalKind.Unavailable, ifSilent, timeout);
        }
    }
}
