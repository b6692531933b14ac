using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using StreamEcg.Actors.Settings;
using StreamEcg.Signal;

namespace StreamEcg.Actors.Clustering;

/// <summary>This process's place in a cluster.</summary>
/// <param name="Node">Its name.</param>
/// <param name="Host">Where the others reach it.</param>
/// <param name="Port">The port there.</param>
/// <param name="SeedNodes">HOST:PORT of the nodes through which it joins.</param>
/// <param name="Certificate">The one that every node holds, with its key; null for no TLS.</param>
internal sealed record ClusterSettings(
    string Node, string Host, int Port, IReadOnlyList<string> SeedNodes, X509Certificate2? Certificate)
{
    /// <summary>Null if no seed nodes are set.</summary>
    public static ClusterSettings? Read(SettingsSection cluster)
    {
        var (seeds, host) = (cluster.Texts("seed-nodes"), cluster.Text("host"));
        var port = cluster.WholeNumber("port", 1, IPEndPoint.MaxPort);
        cluster.Checked("seed-nodes", () => seeds.Select(HostAndPort.Parse).ToList());

        if (Uri.CheckHostName(host) == UriHostNameType.Unknown || host is "0.0.0.0" or "::")
        {
            throw cluster.Wrong("host", "Give the name or address at which the other nodes reach this one.");
        }

        return seeds.Count == 0
            ? null
            : new ClusterSettings(cluster.OptionalText("node") ?? $"{host}:{port}", host, port, seeds, ReadCertificate(cluster));
    }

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

    private static X509Certificate2? ReadCertificate(SettingsSection cluster)
    {
        const string Key = "certificate";
        try
        {
            return cluster.OptionalText(Key) is not { } file ? null
                : X509CertificateLoader.LoadPkcs12(File.ReadAllBytes(file), password: null) is { HasPrivateKey: true } own ? own
                : throw cluster.Wrong(Key, "The file lacks the private key.");
        }
        catch (Exception failure) when (failure is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw cluster.Wrong(Key, $"It must name a PKCS #12 file without a password. {failure.Message}");
        }
    }
}
