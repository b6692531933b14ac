using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamEcg.Signal.Conditioning;

/// <summary>Eight complex numbers, one for each mains tone.</summary>
internal readonly record struct Phasors(Vector256<float> Real, Vector256<float> Imaginary)
{
    public Vector256<float> Power => (Real * Real) + (Imaginary * Imaginary);

    public Phasors Conjugate => new(Real, -Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator +(Phasors a, Phasors b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator *(Phasors a, Phasors b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator *(Phasors a, Vector256<float> gains) => new(a.Real * gains, a.Imaginary * gains);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator *(Phasors a, float gain) => new(a.Real * gain, a.Imaginary * gain);
}
