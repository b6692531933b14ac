namespace StreamEcg.Signal.Learning;

/// <summary>What one layer of a <see cref="Network"/> does. Every layer but the last is followed by a rectifier.</summary>
/// <param name="Channels">Outputs per step. In a hidden layer it is rounded up to a multiple of 16, which costs nothing.</param>
/// <param name="Taps">How many input steps a convolution sees, centred and with zeros past the ends; 0 for a dense layer.</param>
/// <param name="Stride">Input steps per output step.</param>
/// <param name="Dilation">Input steps between taps.</param>
/// <param name="IsResidual">Whether the layer's input is added to its rectified output.</param>
internal readonly record struct Layer(int Channels, int Taps, int Stride, int Dilation, bool IsResidual)
{
    /// <summary>Whether the taps end at the output's own step, so that the layer adds no delay.</summary>
    public bool LooksOnlyBack { get; init; }

    /// <summary>Connects every value of every step to each unit, and leaves one step.</summary>
    public static Layer Dense(int units) => new(units, 0, 1, 1, false);

    public static Layer Convolution(int channels, int taps, int stride = 1, int dilation = 1) =>
        new(channels, taps, stride, dilation, false);

    /// <summary>A convolution that corrects its input, which must have as many channels.</summary>
    public static Layer Residual(int channels, int taps, int dilation = 1) => new(channels, taps, 1, dilation, true);
}
