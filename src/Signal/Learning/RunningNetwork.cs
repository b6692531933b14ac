namespace StreamEcg.Signal.Learning;

/// <summary>
/// Runs a network of convolutions without stride over an endless sequence, computing each step once. The output lags by
/// <see cref="DelaySteps"/>, and its bits do not depend on how the input is cut.
/// </summary>
internal sealed class RunningNetwork
{
    /// <summary>The most steps that one call may take.</summary>
    public const int LongestPiece = 128;

    [ThreadStatic]
    private static float[]? _scratch;

    private readonly Network _network;

    // The latest inputs of each layer, as far back as its taps reach.
    private readonly float[][] _pasts;
    private readonly int _halfScratch;

    public RunningNetwork(Network network)
    {
        if (network.Layers.Any(placed => placed.Layer.Taps == 0 || placed.Layer.Stride != 1))
        {
            throw new ArgumentException("Only convolutions without stride can run step by step.", nameof(network));
        }

        _network = network;
        _pasts = [.. network.Layers.Select(layer => new float[(layer.StepsBehind + layer.StepsAhead) * layer.InputChannels])];
        _halfScratch = _pasts.Max(past => past.Length)
            + (LongestPiece * Math.Max(network.InputChannels, network.Layers.Max(layer => layer.Channels)));
        DelaySteps = network.Layers.Sum(layer => layer.StepsAhead);
    }

    public int DelaySteps { get; }

    /// <summary>How far apart the steps of the output lie, which counts the channels that only fill up a vector.</summary>
    public int OutputStride => _network.Layers[^1].Channels;

    /// <summary>Returns one step of the last layer's sums for each of the input, valid until this thread's next call.</summary>
    public ReadOnlySpan<float> Run(ReadOnlySpan<float> steps)
    {
        var count = steps.Length / _network.InputChannels;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, LongestPiece);
        if (_scratch is null || _scratch.Length < 2 * _halfScratch)
        {
            _scratch = new float[2 * _halfScratch];
        }

        steps.CopyTo(_scratch.AsSpan(_pasts[0].Length));
        for (var i = 0; ; i++)
        {
            var (layer, isLast) = (_network.Layers[i], i == _pasts.Length - 1);
            var input = _scratch.AsSpan(i % 2 * _halfScratch, _pasts[i].Length + (count * layer.InputChannels));
            var firstSum = ((i + 1) % 2 * _halfScratch) + (isLast ? 0 : _pasts[i + 1].Length);
            var sums = _scratch.AsSpan(firstSum, count * layer.Channels);
            _pasts[i].CopyTo(input);
            input[^_pasts[i].Length..].CopyTo(_pasts[i]);
            Sum(layer, input, count, sums);
            if (isLast)
            {
                return sums;
            }

            MatrixProduct.Rectify(
                sums, layer.Layer.IsResidual ? input.Slice(layer.StepsBehind * layer.Channels, sums.Length) : [], sums);
        }
    }

    private void Sum(PlacedLayer layer, ReadOnlySpan<float> input, int count, Span<float> sums)
    {
        ReadOnlySpan<float> weights = _network.Weights;
        var inputs = layer.InputChannels;
        MatrixProduct.FillRows(weights.Slice(layer.FirstBias, layer.Channels), sums);

        // Neighbouring taps lie side by side in memory, and so make one longer row.
        var tapsAtOnce = layer.Layer.Dilation == 1 ? layer.Taps : 1;
        for (var tap = 0; tap < layer.Taps; tap += tapsAtOnce)
        {
            MatrixProduct.Add(
                new Strided(input[(tap * layer.Layer.Dilation * inputs)..], count, tapsAtOnce * inputs, inputs, 1),
                weights[(layer.FirstWeight + (tap * layer.WeightsPerTap))..],
                layer.Channels,
                sums,
                layer.Channels);
        }
    }
}
