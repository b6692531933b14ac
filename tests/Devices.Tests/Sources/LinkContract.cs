using System.Net;
using System.Net.Sockets;
using StreamEcg.Devices.Links;
using StreamEcg.Devices.Sources;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Tests.Sources;

/// <summary>What every protocol must do over every kind of link.</summary>
public abstract class LinkContract
{
    private const int Length = 1500;

    // A decoder holds its last few samples back until it has seen what follows them.
    private const int Compared = Length - 50;

    public static TheoryData<string> Protocols =>
        ["raw&fs=500&leads=3&gain=1000", "lines&fs=250&gain=200", "cyton&leads=2", "olimex", "protocentral", "bitalino&leads=2"];

    /// <summary>The source's text before its parameters.</summary>
    private protected abstract string Address { get; }

    /// <summary>Makes the device appear. The task within gives its end of the link.</summary>
    private protected abstract Task<(IDisposable Plug, Task<DeviceLink> Link)> PlugAsync();

    private protected async Task Is_absent_then_streams_then_is_unplugged_and_returns(string protocol)
    {
        var source = (DeviceSource)SignalSources.Parse($"{Address}?protocol={protocol}", TimeProvider.System);
        var absent = await Assert.ThrowsAsync<IOException>(() => source.ConnectAsync(CancellationToken.None));
        Assert.Contains(source.Address.ToString(), absent.Message);

        await StreamThenUnplugAsync(source);
        await StreamThenUnplugAsync(source);
    }

    private async Task StreamThenUnplugAsync(DeviceSource source)
    {
        var device = source.Settings;
        var signal = Samples.Ecg(Length, device.Rate.Hertz, device.Leads);
        var unsent = new Queue<SignalChunk>([signal]);
        var player = new DevicePlayer(
            device, _ => unsent.TryDequeue(out var chunk) ? chunk : null, double.PositiveInfinity, TimeProvider.System);
        var (plug, opening) = await PlugAsync();
        ISignalConnection connection;
        List<SignalElement> read = [];
        using (plug)
        {
            var connecting = source.ConnectAsync(CancellationToken.None);
            await using var link = await opening;
            if (device.Protocol.CreateEncoder(device).IsStreaming)
            {
                await connecting;
            }

            var playing = player.PlayAsync(link, CancellationToken.None);
            connection = await connecting;
            while (read.Sum(element => element.SampleCount) < Compared)
            {
                read.Add((await connection.ReadAsync(CancellationToken.None))!);
            }

            await playing;
        }

        await using (connection)
        {
            var lost = await Assert.ThrowsAsync<IOException>(async () =>
            {
                while (await connection.ReadAsync(CancellationToken.None) is not null)
                {
                    // Samples from before the unplugging come first.
                }
            });
            Assert.Contains(source.Address.ToString(), lost.Message);
        }

        var leads = Samples.Of(connection.Format, read).Leads;
        Assert.All(leads.Index(), lead =>
            Samples.AssertClose(signal.Leads[lead.Index][..Compared], lead.Item[..Compared], device.MillivoltsPerCount!.Value));
    }
}

public sealed class SerialLinkTests : LinkContract, IDisposable
{
    private readonly ScratchFolder _folder = new();

    private protected override string Address => $"serial:{_folder.PathOf("host")}";

    [SerialTheory]
    [MemberData(nameof(Protocols), MemberType = typeof(LinkContract))]
    public Task Keeps_the_contract(string protocol) => Is_absent_then_streams_then_is_unplugged_and_returns(protocol);

    [Fact]
    public async Task A_file_that_is_no_port_is_named()
    {
        await File.WriteAllTextAsync(_folder.PathOf("host"), "text");
        var source = SignalSources.Parse($"{Address}?protocol=olimex", TimeProvider.System);

        Assert.Contains(
            "must be a serial port", (await Assert.ThrowsAsync<IOException>(() => source.ConnectAsync(default))).Message);
    }

    public void Dispose() => _folder.Dispose();

    private protected override async Task<(IDisposable Plug, Task<DeviceLink> Link)> PlugAsync()
    {
        var cable = await SerialCable.PlugAsync(_folder.PathOf("host"), _folder.PathOf("device"));
        return (cable, Task.FromResult(DeviceLink.OpenSerial(_folder.PathOf("device"), 115200)));
    }
}

public sealed class TcpLinkTests : LinkContract, IDisposable
{
    // Bound but not listening: the port stays ours while the device is absent.
    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    public TcpLinkTests() => _socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));

    private protected override string Address => $"tcp://{_socket.LocalEndPoint}";

    [Theory]
    [MemberData(nameof(Protocols), MemberType = typeof(LinkContract))]
    public Task Keeps_the_contract(string protocol) => Is_absent_then_streams_then_is_unplugged_and_returns(protocol);

    public void Dispose() => _socket.Dispose();

    // Closing the device's end is all the unplugging that a socket has.
    private protected override Task<(IDisposable Plug, Task<DeviceLink> Link)> PlugAsync()
    {
        _socket.Listen();
        return Task.FromResult<(IDisposable, Task<DeviceLink>)>((Stream.Null, AcceptAsync()));
    }

    private async Task<DeviceLink> AcceptAsync() => DeviceLink.Over(await _socket.AcceptAsync(), "host");
}
