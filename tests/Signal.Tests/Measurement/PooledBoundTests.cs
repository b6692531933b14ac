using StreamEcg.Signal.Measurement;

namespace StreamEcg.Signal.Tests.Measurement;

public sealed class PooledBoundTests
{
    [Theory]
    [InlineData(94, 94)]
    [InlineData(94, 94, 94, 82)]
    [InlineData(97, 94, 94, 94, 94, 94, 94, 94, 94, 97, 97, 97, 97)]
    [InlineData(94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 110)]
    public void The_latest_offset_follows_several_leads_and_no_single_one(float expected, params int[] leadPoints)
    {
        var bound = new PooledBound(new float[WaveView.Points]);
        foreach (var point in leadPoints)
        {
            var odds = new float[WaveView.Points];
            (odds[point - 1], odds[point], odds[point + 1]) = (0.25f, 0.5f, 0.25f);
            bound.Add(odds, trust: 1);
        }

        Assert.Equal(expected, bound.Latest, tolerance: 0.6);
    }
}
