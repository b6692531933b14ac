using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using StreamEcg.Actors.Services;

namespace StreamEcg.Host.Settings;

internal static class NodeSettingsReader
{
    /// <summary>Null if no seed nodes are set.</summary>
    public static NodeSettings? Read(SettingsSection cluster)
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
            : new NodeSettings(cluster.OptionalText("node") ?? $"{host}:{port}", host, port, seeds, ReadCertificate(cluster));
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
