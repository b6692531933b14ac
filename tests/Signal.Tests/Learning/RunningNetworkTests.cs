using StreamEcg.Signal.Learning;

namespace StreamEcg.Signal.Tests.Learning;

public class RunningNetworkTests
{
    private const int Steps = 120, Inputs = 8, Outputs = 3;

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(Steps)]
    public void Step_by_step_a_stored_network_gives_the_bits_of_one_window(int piece)
    {
        var random = new Random(1);
        var network = new Network(
            Steps,
            Inputs,
            Layer.Convolution(32, 5),
            Layer.Residual(32, 3, dilation: 4),
            Layer.Residual(32, 3, dilation: 9) with { LooksOnlyBack = true },
            Layer.Convolution(Outputs, 1));
        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        Draw(network.Weights.Length).CopyTo(network.Weights, 0);
        var (input, whole) = (Draw(network.InputSize), new float[network.OutputSize]);
        network.Run(input, whole);
        using var file = new MemoryStream();
        NetworkFile.Write(network, file);
        var running = new RunningNetwork(NetworkFile.Read(new MemoryStream(file.ToArray())));

        var steps = input.Chunk(piece * Inputs).SelectMany(some => running.Run(some).ToArray()).Chunk(running.OutputStride);

        // Before these the window's zero padding is in reach.
        const int Settled = 30;
        Assert.Equal(6, running.DelaySteps);
        Assert.Equal(whole[(Settled * Outputs)..^(6 * Outputs)], steps.Skip(Settled + 6).SelectMany(step => step[..Outputs]));
    }
}
