using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Conditioning;

/// <summary>Measures and draws 50 and 60 Hz and their harmonics over one block. Phases refer to the block's middle.</summary>
internal sealed class MainsTones
{
    // Five cycles of 50 Hz and six of 60 Hz: the shortest block that tells them apart.
    private const double BlockSeconds = 0.1;

    // The two mains frequencies are fitted even where they alias. Their harmonics are fitted up to this share of the rate.
    private const int Fundamentals = 2;
    private const double HighestShareOfRate = 0.45;

    // A parabola stands for the slow waves of the ECG.
    private const int TrendTerms = 3;

    // Keeps the fit solvable where a tone falls on half the rate, or two alias to the same frequency.
    private const double Ridge = 1e-4;

    private static readonly double[] TonesHz = [50, 60, 100, 120, 150, 180, 250, 300];

    private static MainsTones? _latest;

    private readonly SampleRate _rate;
    private readonly Phasors[] _fitWeights;
    private readonly float[][] _cosines, _sines;

    private MainsTones(SampleRate rate)
    {
        _rate = rate;
        var length = BlockSamples = rate.SamplesIn(BlockSeconds);
        var tones = Math.Max(Fundamentals, TonesHz.Count(hertz => hertz <= HighestShareOfRate * rate.Hertz));
        double Angle(int tone, double samples) => 2 * Math.PI * TonesHz[tone] * samples / rate.Hertz;
        double FromMiddle(int sample) => sample - ((length - 1) / 2.0);
        float[][] Table(Func<double, double> wave) =>
            [.. Enumerable.Range(0, tones).Select(tone =>
                Enumerable.Range(0, length + Lanes.Count).Select(i => (float)wave(Angle(tone, FromMiddle(i)))).ToArray())];
        Vector256<float> EachTone(Func<int, double> value) =>
            Vector256.Create([.. Enumerable.Range(0, Lanes.Count).Select(tone => tone < tones ? (float)value(tone) : 0)]);

        (_cosines, _sines) = (Table(Math.Cos), Table(Math.Sin));
        TurnPerBlock = new(EachTone(tone => Math.Cos(Angle(tone, length))), EachTone(tone => Math.Sin(Angle(tone, length))));

        var terms = Matrix<double>.Build.Dense(length, (2 * tones) + TrendTerms, (i, term) =>
            term < tones ? _cosines[term][i]
            : term < 2 * tones ? -_sines[term - tones][i]
            : Math.Pow(FromMiddle(i) / length, term - (2 * tones)));
        var tapered = terms.MapIndexed((i, _, value) => value * Math.Cos(Math.PI * FromMiddle(i) / length)).Transpose();
        var ridge = Matrix<double>.Build.DenseDiagonal(
            terms.ColumnCount, terms.ColumnCount, term => term < 2 * tones ? Ridge * length : 0);
        var fit = ((tapered * terms) + ridge).Cholesky().Solve(tapered);
        _fitWeights =
        [
            .. Enumerable.Range(0, length / 2)
                .Select(i => new Phasors(EachTone(tone => fit[tone, i]), EachTone(tone => fit[tones + tone, i]))),
        ];
    }

    public int BlockSamples { get; }

    /// <summary>How each tone's phase advances from block to block at exactly its nominal frequency.</summary>
    public Phasors TurnPerBlock { get; }

    /// <summary>The tables never change and take long to make, so the leads of a signal share them.</summary>
    public static MainsTones At(SampleRate rate) => _latest is { } tones && tones._rate == rate ? tones : _latest = new(rate);

    /// <summary>The amplitudes and phases that fit a block best, by weighted least squares.</summary>
    public Phasors Fit(ReadOnlySpan<float> block)
    {
        // Cosines are even about the middle and sines odd, so samples are taken in pairs. The middle one is the zero.
        var weights = _fitWeights;
        var (real, imaginary, middle) = (Vector256<float>.Zero, Vector256<float>.Zero, Vector256.Create(block[weights.Length]));
        for (var i = 0; i < weights.Length; i++)
        {
            var (early, late) = (Vector256.Create(block[i]), Vector256.Create(block[block.Length - 1 - i]));
            real += weights[i].Real * (early - middle + (late - middle));
            imaginary += weights[i].Imaginary * (early - late);
        }

        return new Phasors(real, imaginary);
    }

    /// <summary>Adds one tone, whose phase slips by some radians a block, to a block that has eight samples to spare.</summary>
    public void Draw(int tone, float real, float imaginary, float slipPerBlock, Span<float> block)
    {
        var count = Lanes.VectorsFor(BlockSamples);
        var cosines = Lanes.From(_cosines[tone], 0, count);
        var sines = Lanes.From(_sines[tone], 0, count);
        var sums = Lanes.Into(block, 0, count);
        var fromMiddle = Vector256<float>.Indices - Vector256.Create((BlockSamples - 1) / 2f);
        var slipPerSample = slipPerBlock / BlockSamples;
        for (var i = 0; i < count; i++, fromMiddle += Vector256.Create((float)Lanes.Count))
        {
            var slip = fromMiddle * slipPerSample;
            sums[i] += ((Vector256.Create(real) - (slip * imaginary)) * cosines[i])
                - ((Vector256.Create(imaginary) + (slip * real)) * sines[i]);
        }
    }
}
