using Akka.Configuration;

namespace StreamEcg.Actors.Hosting;

internal static class HoconText
{
    /// <summary>A file from config/hocon.</summary>
    public static Config Embedded(string name)
    {
        using var reader = new StreamReader(typeof(HoconText).Assembly.GetManifestResourceStream(name)!);
        return ConfigurationFactory.ParseString(reader.ReadToEnd());
    }

    public static string Quoted(string text) =>
        $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
