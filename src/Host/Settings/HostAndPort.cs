using StreamEcg.Signal;

namespace StreamEcg.Host.Settings;

/// <summary>An address that a setting gives as HOST:PORT.</summary>
internal sealed record HostAndPort(string Host, int Port)
{
    /// <exception cref="InputException">The text is something else.</exception>
    public static HostAndPort Parse(string text) =>
        text.IndexOfAny(['/', '\\', '@', '?', '#']) < 0
        && Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var address) && address is { Port: > 0, Host.Length: > 0 }
            ? new HostAndPort(address.IdnHost, address.Port)
            : throw new InputException($"'{text}' is not HOST:PORT. Write it like \"ecg.example:2575\" or \"[::1]:2575\".");
}
