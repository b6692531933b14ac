using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using StreamEcg.Signal;

namespace StreamEcg.Actors.Services;

/// <summary>This process's place in a cluster.</summary>
/// <param name="Node">Its name.</param>
/// <param name="Host">Where the others reach it.</param>
/// <param name="Port">The port there.</param>
/// <param name="SeedNodes">HOST:PORT of the nodes through which it joins.</param>
/// <param name="Certificate">The one that every node holds, with its key; null for no TLS.</param>
internal sealed record NodeSettings(
    string Node, string Host, int Port, IReadOnlyList<string> SeedNodes, X509Certificate2? Certificate)
{
    /// <summary>A node carries its name as a role, by which the others find the beds that are tied to it.</summary>
    public static string RoleOf(string node) => $"node-{node}";

    /// <summary>Tries the address first, since Akka would report a failure with pages of stack traces.</summary>
    /// <exception cref="InputException">This machine cannot listen there.</exception>
    public void CheckPort()
    {
        try
        {
            var address = Dns.GetHostAddresses(Host).OrderBy(candidate => candidate.AddressFamily).First();
            using var listener = new TcpListener(address, Port);
            listener.Start();
        }
        catch (SocketException failure)
        {
            throw new InputException(
                $"Cannot listen on {Host}:{Port}: {failure.Message}. Check streamecg.cluster.host and streamecg.cluster.port.",
                failure);
        }
    }
}
