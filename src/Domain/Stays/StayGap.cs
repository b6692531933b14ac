using StreamEcg.Domain.Events;
using StreamEcg.Signal;

namespace StreamEcg.Domain.Stays;

/// <summary>A stretch of a stay without signal.</summary>
/// <param name="FirstSample">The first missing position.</param>
/// <param name="EndSample">The position after the last.</param>
/// <param name="Reason">The name of a <see cref="GapReason"/>, or of the <see cref="RunEnding"/> of the run before.</param>
internal sealed record StayGap(long FirstSample, long EndSample, string Reason)
{
    public static List<StayGap> AllOf(IEnumerable<StayEvent> landmarks)
    {
        List<StayGap> gaps = [];
        RunEnded? lastEnd = null;
        foreach (var landmark in landmarks)
        {
            lastEnd = landmark as RunEnded ?? lastEnd;
            var gap = landmark switch
            {
                GapRecorded within => new StayGap(within.FirstSample, within.EndSample, within.Reason.Name()),
                RunStarted next when lastEnd is not null =>
                    new StayGap(lastEnd.EndSample, next.StartSample, lastEnd.Ending.Name()),
                _ => null,
            };
            if (gap is not null && gaps is [.., var last] && last.EndSample == gap.FirstSample && last.Reason == gap.Reason)
            {
                gaps[^1] = last with { EndSample = gap.EndSample };
            }
            else if (gap is not null)
            {
                gaps.Add(gap);
            }
        }

        return gaps;
    }
}
