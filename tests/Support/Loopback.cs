using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace StreamEcg.Support;

internal static class Loopback
{
    private static readonly ConcurrentDictionary<int, bool> Given = [];

    /// <summary>A port that nothing listens on, and that this process has not been given before.</summary>
    public static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, 0);
            listener.Start();
            var port = ((IPEndPoint)listener.LocalEndpoint).Port;
            if (Given.TryAdd(port, true))
            {
                return port;
            }
        }
    }
}
