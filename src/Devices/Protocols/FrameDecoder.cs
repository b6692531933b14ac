using StreamEcg.Signal;

namespace StreamEcg.Devices.Protocols;

/// <summary>
/// Finds frames in a stream of bytes, and gaps between them. Their checks are weak, so a lock needs a run of frames that
/// count up, and a frame is trusted only once the next is known not to begin inside it.
/// </summary>
/// <param name="output">Where samples and gaps go.</param>
/// <param name="counterModulus">How many values the frame counter has; 1 if there is none.</param>
/// <param name="framesToLock">How many frames in a row rule out chance.</param>
internal abstract class FrameDecoder(DecodedSignal output, int counterModulus, int framesToLock) : IWireDecoder
{
    /// <summary>From <see cref="Measure"/>: no frame begins here.</summary>
    protected const int Invalid = -1;

    /// <summary>From <see cref="Measure"/>: more bytes are needed to tell.</summary>
    protected const int Incomplete = 0;

    protected const int MaxFrameBytes = 128;

    private readonly byte[] _buffer = new byte[16 * MaxFrameBytes];
    private readonly byte[] _held = new byte[MaxFrameBytes];
    private int _length;
    private long _bufferOffset;
    private bool _isLocked;
    private int _heldLength;
    private long _heldOffset;
    private long _lastEnd = -1;
    private int _lastCounter;

    protected DecodedSignal Output => output;

    public void Decode(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = Math.Min(bytes.Length, _buffer.Length - _length);
            bytes[..count].CopyTo(_buffer.AsSpan(_length));
            bytes = bytes[count..];
            _length += count;
            var used = Scan();
            _buffer.AsSpan(used.._length).CopyTo(_buffer);
            (_length, _bufferOffset) = (_length - used, _bufferOffset + used);
        }
    }

    public void Flush() => Release();

    /// <summary>The length of the frame that begins here, or <see cref="Invalid"/> or <see cref="Incomplete"/>.</summary>
    protected abstract int Measure(ReadOnlySpan<byte> bytes);

    protected virtual int CounterOf(ReadOnlySpan<byte> frame) => 0;

    protected virtual int SamplesIn(ReadOnlySpan<byte> frame) => 1;

    protected abstract void Emit(ReadOnlySpan<byte> frame);

    /// <summary>Returns how many bytes are done with.</summary>
    private int Scan()
    {
        var at = 0;
        while (true)
        {
            if (_bufferOffset + at >= _heldOffset + _heldLength)
            {
                Release();
            }

            var start = _isLocked ? at + _heldLength : at;
            var bytes = _buffer.AsSpan(start.._length);
            var length = _isLocked ? MeasureRun(bytes, 1, CounterOf(_held)) : MeasureRun(bytes, framesToLock, null);
            if (length == Incomplete)
            {
                return at;
            }

            if (length == Invalid)
            {
                (_isLocked, at) = (false, at + 1);
                continue;
            }

            // Unless in lock, a frame that is still held overlaps this one: it was cut short, and is dropped.
            if (_isLocked)
            {
                Release();
            }

            bytes[..length].CopyTo(_held);
            (_isLocked, _heldOffset, _heldLength, at) = (true, _bufferOffset + start, length, start);
        }
    }

    /// <summary>As <see cref="Measure"/>, but that many frames must follow each other with no loss.</summary>
    private int MeasureRun(ReadOnlySpan<byte> bytes, int frames, int? counter)
    {
        var first = Incomplete;
        for (var frame = 0; frame < frames; frame++)
        {
            var length = Measure(bytes);
            if (length is Invalid or Incomplete)
            {
                return length;
            }

            if (counter is not null && CounterOf(bytes[..length]) != (counter + 1) % counterModulus)
            {
                return Invalid;
            }

            (first, counter) = (frame == 0 ? length : first, CounterOf(bytes[..length]));
            bytes = bytes[length..];
        }

        return first;
    }

    private void Release()
    {
        if (_heldLength == 0)
        {
            return;
        }

        var frame = _held.AsSpan(0, _heldLength);
        if (_lastEnd >= 0)
        {
            output.SkippedBytes += _heldOffset - _lastEnd;
            output.AddGap(LostBefore(frame, _heldOffset - _lastEnd) * SamplesIn(frame), GapReason.LostFrames);
        }

        Emit(frame);
        (_lastEnd, _lastCounter, _heldLength, _isLocked) = (_heldOffset + _heldLength, CounterOf(frame), 0, false);
    }

    private long LostBefore(ReadOnlySpan<byte> frame, long skippedBytes)
    {
        // Without a counter, the wreckage is all there is to go by. With one, it tells how often the counter went round,
        // if it fits exactly.
        var wrecked = (skippedBytes + frame.Length - 1) / frame.Length;
        var counted = (CounterOf(frame) - _lastCounter - 1 + counterModulus) % counterModulus;
        return counterModulus == 1 || (skippedBytes % frame.Length == 0 && wrecked % counterModulus == counted)
            ? wrecked
            : counted;
    }
}
