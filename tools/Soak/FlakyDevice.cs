using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using StreamEcg.Devices.Simulation;

namespace StreamEcg.Soak;

/// <summary>A device on loopback that hangs up at random, on a patient whose heart can be stopped.</summary>
internal sealed class FlakyDevice : IDisposable
{
    public const int RateHz = 250;

    private const int CountsPerMillivolt = 1000;
    private const int NoiseCounts = 10;

    // Four times real time, so that a short life of the server holds a whole arrest.
    private const int SamplesPerPacket = 50;
    private static readonly TimeSpan PacketInterval = TimeSpan.FromMilliseconds(50);

    // From 3 to 20 s of signal.
    private const int FewestPacketsPerLink = 15;
    private const int MostPacketsPerLink = 100;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stopping = new();
    private readonly Simulator _patient = new(new SimulationSettings("sinus") { RateHz = RateHz, Leads = ["II"] });
    private readonly Random _random;
    private volatile bool _isArrested;
    private long _sentSamples;

    public FlakyDevice(int seed)
    {
        _random = new Random(seed);
        _listener.Start();
        Source = $"tcp://{_listener.LocalEndpoint}?protocol=raw&fs={RateHz}&leads=1&gain={CountsPerMillivolt}";
        _ = Task.Run(() => ServeAsync(_stopping.Token));
    }

    public string Source { get; }

    public bool IsArrested { get => _isArrested; set => _isArrested = value; }

    public long SentSamples => Interlocked.Read(ref _sentSamples);

    public int Links { get; private set; }

    public void Dispose()
    {
        _stopping.Cancel();
        _listener.Dispose();
    }

    private async Task ServeAsync(CancellationToken cancellation)
    {
        using var pace = new PeriodicTimer(PacketInterval);
        while (true)
        {
            using var link = await _listener.AcceptSocketAsync(cancellation);
            Links++;
            try
            {
                for (var left = _random.Next(FewestPacketsPerLink, MostPacketsPerLink); left > 0; left--)
                {
                    await pace.WaitForNextTickAsync(cancellation);
                    Interlocked.Add(ref _sentSamples, SamplesPerPacket);
                    await link.SendAsync(MemoryMarshal.AsBytes(NextPacket().AsSpan()).ToArray(), cancellation);
                }
            }
            catch (SocketException)
            {
                // The server was killed.
            }
        }
    }

    private short[] NextPacket() =>
    [
        .. _patient.Read(SamplesPerPacket).Leads[0]
            .Select(mv => (short)(IsArrested ? _random.Next(-NoiseCounts, NoiseCounts) : mv * CountsPerMillivolt)),
    ];
}
