using System.Buffers;
using System.Buffers.Binary;

namespace StreamEcg.Storage.Waveforms;

/// <summary>Packs values into bytes, the lowest bit first.</summary>
internal sealed class BitWriter(int expectedBytes)
{
    private readonly ArrayBufferWriter<byte> _bytes = new(expectedBytes);
    private ulong _pending;
    private int _pendingBits;

    /// <summary>Writes a value that fits in <paramref name="bits"/>, at most 32.</summary>
    public void Write(uint value, int bits)
    {
        _pending |= (ulong)value << _pendingBits;
        _pendingBits += bits;
        if (_pendingBits >= 32)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(_bytes.GetSpan(sizeof(uint)), (uint)_pending);
            _bytes.Advance(sizeof(uint));
            _pending >>= 32;
            _pendingBits -= 32;
        }
    }

    /// <summary>Pads to a whole number of 32-bit words.</summary>
    public byte[] Finish()
    {
        Write(0, (32 - _pendingBits) % 32);
        return _bytes.WrittenSpan.ToArray();
    }
}
