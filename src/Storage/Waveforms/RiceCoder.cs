using System.Numerics;

namespace StreamEcg.Storage.Waveforms;

/// <summary>
/// Lossless coding of whole numbers, after Robinson 1994 (Shorten): each is predicted by a polynomial through those before,
/// and the error gets a Rice code. Sums wrap around alike in both directions, so any values survive.
/// </summary>
internal static class RiceCoder
{
    /// <summary>Short enough that a QRS complex gets its own predictor and code length.</summary>
    private const int PartLength = 32;

    private const int OrderBits = 2;
    private const int MaxOrder = 3;
    private const int ShiftBits = 5;

    /// <summary>An error whose unary part would be this long is written whole instead.</summary>
    private const int Escape = 24;

    public static void Write(ReadOnlySpan<int> values, BitWriter bits)
    {
        var past = default(Past);
        for (var start = 0; start < values.Length; start += PartLength)
        {
            var part = values.Slice(start, Math.Min(PartLength, values.Length - start));
            var (order, shift) = ChooseCode(part, past);
            bits.Write((uint)order, OrderBits);
            bits.Write((uint)shift, ShiftBits);
            foreach (var value in part)
            {
                var error = Fold(value - past.Predict(order));
                var high = (int)Math.Min(error >> shift, Escape);
                bits.Write(1u << high, high + 1);
                bits.Write(high == Escape ? error : error & ((1u << shift) - 1), high == Escape ? 32 : shift);
                past = past.Then(value);
            }
        }
    }

    public static void Read(BitReader bits, Span<int> values)
    {
        var past = default(Past);
        for (var start = 0; start < values.Length; start += PartLength)
        {
            var order = (int)bits.Read(OrderBits);
            var shift = (int)bits.Read(ShiftBits);
            foreach (ref var value in values.Slice(start, Math.Min(PartLength, values.Length - start)))
            {
                var high = bits.ReadUnary();
                var error = high == Escape ? bits.Read(32) : ((uint)high << shift) | bits.Read(shift);
                value = past.Predict(order) + Unfold(error);
                past = past.Then(value);
            }
        }
    }

    private static (int Order, int Shift) ChooseCode(ReadOnlySpan<int> part, Past past)
    {
        Span<long> errorSums = stackalloc long[MaxOrder + 1];
        foreach (var value in part)
        {
            errorSums[1] += Fold(value - past.Predict(1));
            errorSums[2] += Fold(value - past.Predict(2));
            errorSums[3] += Fold(value - past.Predict(3));
            past = past.Then(value);
        }

        var best = errorSums[2] < errorSums[1] ? 2 : 1;
        best = errorSums[3] < errorSums[best] ? 3 : best;
        return (best, BitOperations.Log2((ulong)(errorSums[best] / part.Length)));
    }

    // Interleaves the signs, so that small errors are small numbers.
    private static uint Fold(int error) => (uint)((error << 1) ^ (error >> 31));

    private static int Unfold(uint folded) => (int)(folded >> 1) ^ -(int)(folded & 1);

    private readonly record struct Past(int Last, int Second, int Third)
    {
        public Past Then(int value) => new(value, Last, Second);

        public int Predict(int order) => order switch
        {
            1 => Last,
            2 => (2 * Last) - Second,
            _ => (3 * (Last - Second)) + Third,
        };
    }
}
