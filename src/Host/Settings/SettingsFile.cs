using Akka.Configuration;
using StreamEcg.Signal;

namespace StreamEcg.Host.Settings;

/// <summary>Reads a user's HOCON file.</summary>
internal static class SettingsFile
{
    /// <summary>Room for ten thousand beds with settings of their own.</summary>
    private const int MaxBytes = 4 << 20;

    /// <exception cref="InputException">The file cannot be read, or is not HOCON.</exception>
    public static Config Read(string path)
    {
        try
        {
            if (new FileInfo(path).Length > MaxBytes)
            {
                throw new InputException($"The settings file {path} is larger than {MaxBytes >> 20} MiB. Is it the right file?");
            }

            var text = File.ReadAllText(path).ReplaceLineEndings("\n");
            var parsed = ConfigurationFactory.ParseString(HoconSyntax.Prepare(text, path));
            RepeatedBeds.Refuse(text, path, parsed);
            return parsed;
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"There is no settings file {path}.", failure);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // Akka's parser throws exceptions of many types, the base type among them.
            throw new InputException($"Cannot read the settings file {path}: {failure.Message}", failure);
        }
    }
}
