using System.Net.Sockets;

namespace StreamEcg.Devices.Links;

/// <summary>Where a device is.</summary>
internal abstract record DeviceAddress
{
    /// <exception cref="IOException">Nothing is there now.</exception>
    public abstract Task<DeviceLink> OpenAsync(int baud, TimeProvider time, CancellationToken cancellation);
}

internal sealed record SerialAddress(string Port) : DeviceAddress
{
    // Opening a Bluetooth port blocks for seconds, which must not hold a thread that other beds need.
    public override async Task<DeviceLink> OpenAsync(int baud, TimeProvider time, CancellationToken cancellation)
    {
        var opening = Task.Factory.StartNew(
            () => DeviceLink.OpenSerial(Port, baud), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            return await opening.WaitAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            _ = opening.ContinueWith(late => late.Result.DisposeAsync().AsTask(), CancellationToken.None,
                TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
            throw;
        }
    }

    public override string ToString() => Port;
}

internal sealed record TcpAddress(string Host, int Port) : DeviceAddress
{
    // Without a limit, a host that is switched off takes two minutes to give up on.
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(3);

    public override async Task<DeviceLink> OpenAsync(int baud, TimeProvider time, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(Host, Port, cancellation).AsTask().WaitAsync(ConnectTimeout, time, cancellation);
            return DeviceLink.Over(socket, ToString());
        }
        catch (Exception failure)
        {
            socket.Dispose();
            if (failure is SocketException or TimeoutException)
            {
                throw new IOException(
                    $"Cannot connect to {this}: {failure.Message.TrimEnd('.')}. Check that the device is on and listens there.",
                    failure);
            }

            throw;
        }
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
