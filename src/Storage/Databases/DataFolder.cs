using StreamEcg.Signal;

namespace StreamEcg.Storage.Databases;

/// <summary>The folder of the embedded database and the accounts.</summary>
internal static class DataFolder
{
    /// <summary>Makes it, if it is missing, so that only its owner can enter: it will hold patients' names.</summary>
    public static void Create(string folder) => _ = OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(folder)
        : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    /// <summary>Keeps other servers out. The lock ends with the process, so a crash leaves nothing to clean up.</summary>
    /// <exception cref="InputException">Another server holds it, or it cannot be made.</exception>
    public static IDisposable Lock(string folder)
    {
        var path = Path.Combine(folder, "serve.lock");
        try
        {
            Create(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException failure) when (File.Exists(path))
        {
            throw new InputException(
                $"The data folder {folder} is in use by another server. Stop that one, or choose another folder with --data.",
                failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot use '{folder}' as the data folder: {failure.Message} Choose another with --data.", failure);
        }
    }
}
