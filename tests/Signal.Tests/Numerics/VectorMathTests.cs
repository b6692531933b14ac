using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Tests.Numerics;

/// <summary>Every length up to three vectors, so that each loop's ragged end is met.</summary>
public class VectorMathTests
{
    private static readonly int[] Lengths = [.. Enumerable.Range(1, 3 * Lanes.Count)];

    [Fact]
    public void A_NaN_of_either_sign_is_found_anywhere_and_infinity_is_none() => Assert.All(Lengths, length =>
    {
        Assert.All(Enumerable.Range(0, length), at =>
        {
            Assert.True(VectorMath.AnyNaN(With(length, at, MathF.CopySign(float.NaN, 1))));
            Assert.True(VectorMath.AnyNaN(With(length, at, MathF.CopySign(float.NaN, -1))));
            Assert.False(VectorMath.AnyNaN(With(length, at, float.NegativeInfinity)));
        });
    });

    [Fact]
    public void Range_and_sum_take_in_every_value_once() => Assert.All(Lengths, length =>
    {
        Assert.All(Enumerable.Range(0, length), at =>
        {
            Assert.Equal(3, Lanes.Range(With(length, at, 3)).High);
            Assert.Equal(-3, Lanes.Range(With(length, at, -3)).Low);
            Assert.Equal(3, VectorMath.Sum(With(length, at, 3)));
        });
    });

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, 2)]
    [InlineData(0, -1)]
    public void Vectors_outside_the_values_are_refused(int index, int vectors) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Lanes.From(new float[2 * Lanes.Count], index, vectors).Length);

    private static float[] With(int length, int at, float value)
    {
        var values = new float[length];
        values[at] = value;
        return values;
    }
}
