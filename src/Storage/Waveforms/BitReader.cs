using System.Buffers.Binary;
using System.Numerics;
using StreamEcg.Domain.Refusals;

namespace StreamEcg.Storage.Waveforms;

/// <summary>Reads what <see cref="BitWriter"/> packed.</summary>
internal sealed class BitReader(byte[] bytes)
{
    private int _nextByte;
    private ulong _pending;
    private int _pendingBits;

    public static RefusedException Damaged() =>
        new(RefusalKind.Damaged, "A stored waveform block is damaged. Restore the database from a backup.");

    public uint Read(int bits)
    {
        Refill();
        var value = (uint)(_pending & ((1UL << bits) - 1));
        Skip(bits);
        return value;
    }

    /// <summary>Counts the zeros before the next one, and passes that too. There are fewer than 32.</summary>
    public int ReadUnary()
    {
        Refill();
        var zeros = BitOperations.TrailingZeroCount(_pending);
        Skip(zeros + 1);
        return zeros;
    }

    private void Refill()
    {
        if (_pendingBits < 32 && _nextByte + sizeof(uint) <= bytes.Length)
        {
            _pending |= (ulong)BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(_nextByte)) << _pendingBits;
            _nextByte += sizeof(uint);
            _pendingBits += 32;
        }
    }

    private void Skip(int bits)
    {
        if (bits > _pendingBits)
        {
            throw Damaged();
        }

        _pending >>= bits;
        _pendingBits -= bits;
    }
}
