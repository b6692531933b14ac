namespace StreamEcg.Host.Station;

/// <summary>Where the station listens and keeps its accounts.</summary>
/// <param name="DataFolder">Holds the accounts, the audit log, and the keys that protect login cookies.</param>
/// <param name="Urls">One or more addresses to listen on, separated by semicolons.</param>
internal sealed record StationSettings(string DataFolder, string Urls)
{
    /// <summary>Asks for a login on loopback too, as behind a reverse proxy or on a shared machine.</summary>
    public bool RequireLogin { get; init; }

    /// <summary>The certificate for https addresses: PEM, or PKCS #12 without a password.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>The PEM private key, if it is not in <see cref="CertificateFile"/>.</summary>
    public string? KeyFile { get; init; }

    /// <summary>Null for a name of this server's own.</summary>
    public string? CookieName { get; init; }

    public required int AuditMegabytes { get; init; }
}
