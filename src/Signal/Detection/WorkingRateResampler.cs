using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Detection;

/// <summary>
/// Brings a stretch of signal to the one rate and band at which the detector works, by a polyphase windowed sinc.
/// </summary>
internal sealed class WorkingRateResampler
{
    public const double Hertz = 125;

    // A QRS complex has little above 40 Hz; muscle noise and hum have much.
    private const double CutoffHz = 40;
    private const double HalfWidthSeconds = 0.022;

    // Positions are fixed-point numbers, and a kernel is at hand for each quarter of a millisecond or better.
    private const double LeastPhasesPerSecond = 4000;
    private const int FractionBits = 32;

    private readonly int _taps, _phaseBits;
    private readonly long _step;
    private readonly float[] _kernels, _input;
    private int _count;
    private long _next;

    /// <param name="rate">The input's rate.</param>
    /// <param name="mostOutputs">The most that one call may give.</param>
    public WorkingRateResampler(SampleRate rate, int mostOutputs)
    {
        _step = (long)Math.Round(rate.Hertz / Hertz * (1L << FractionBits));
        _taps = (int)Math.Ceiling(2 * HalfWidthSeconds * rate.Hertz / Lanes.Count) * Lanes.Count;
        _phaseBits = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(LeastPhasesPerSecond / rate.Hertz)));
        LongestPiece = (int)((mostOutputs - 1) * rate.Hertz / Hertz);
        _input = new float[_taps + LongestPiece];
        _kernels = new float[_taps << _phaseBits];
        for (var phase = 0; phase < 1 << _phaseBits; phase++)
        {
            var centre = (_taps / 2) - 1 + ((phase + 0.5) / (1 << _phaseBits));
            var kernel = Generate.Map(Generate.LinearRange(0, _taps - 1), tap => Weight(rate.ToSeconds(tap - centre)));
            var sum = kernel.Sum();
            Generate.Map(kernel, weight => (float)(weight / sum)).CopyTo(_kernels, phase * _taps);
        }
    }

    /// <summary>The most input that one call may take.</summary>
    public int LongestPiece { get; }

    /// <summary>Where an output lies, in input samples from the start of the stretch.</summary>
    public double InputPosition(double output) => output * _step / (1L << FractionBits);

    /// <summary>How many input samples of the stretch it takes to give that many outputs.</summary>
    public long InputsNeeded(long outputs) => (long)(((Int128)(outputs - 1) * _step) >> FractionBits) + (_taps / 2) + 1;

    /// <summary>Begins a stretch, as if the signal had always had its first value.</summary>
    public void Restart(float firstSample)
    {
        (_count, _next) = ((_taps / 2) - 1, 0);
        _input.AsSpan(0, _count).Fill(firstSample);
    }

    /// <summary>Returns how many outputs it wrote.</summary>
    public int Process(ReadOnlySpan<float> piece, Span<float> output)
    {
        piece.CopyTo(_input.AsSpan(_count));
        return Convert(piece.Length, output);
    }

    /// <summary>Takes one value many times over.</summary>
    public int Repeat(float sample, int count, Span<float> output)
    {
        _input.AsSpan(_count, count).Fill(sample);
        return Convert(count, output);
    }

    private static double Weight(double seconds) => Math.Abs(seconds) < HalfWidthSeconds
        ? Trig.Sinc(2 * CutoffHz * seconds) * (1 + Math.Cos(Math.PI * seconds / HalfWidthSeconds))
        : 0;

    private int Convert(int added, Span<float> output)
    {
        _count += added;
        var (taps, step, next, written, shift) = (_taps, _step, _next, 0, FractionBits - _phaseBits);

        // The loads are unchecked: the loop ends before a window passes the input, and every fraction has its kernel.
        ReadOnlySpan<float> input = _input.AsSpan(0, _count);
        ref var inputs = ref MemoryMarshal.GetReference(input);
        ref var kernels = ref MemoryMarshal.GetArrayDataReference(_kernels);
        for (var end = (long)(_count - taps + 1) << FractionBits; next < end; next += step)
        {
            ref var window = ref Unsafe.Add(ref inputs, (nint)(next >> FractionBits));
            ref var kernel = ref Unsafe.Add(ref kernels, (nint)((long)(uint)next >> shift) * taps);
            var sums = Vector256.LoadUnsafe(ref window) * Vector256.LoadUnsafe(ref kernel);
            for (nuint tap = Lanes.Count; tap < (nuint)taps; tap += Lanes.Count)
            {
                sums += Vector256.LoadUnsafe(ref window, tap) * Vector256.LoadUnsafe(ref kernel, tap);
            }

            output[written++] = VectorMath.AddLanes(sums);
        }

        var used = (int)(next >> FractionBits);
        input[used.._count].CopyTo(_input);
        (_count, _next) = (_count - used, next - ((long)used << FractionBits));
        return written;
    }
}
