using StreamEcg.Signal;
using StreamEcg.Storage.Databases;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Storage.Writing;

/// <summary>The data folder and the database, held by one server.</summary>
internal sealed class Store : IDisposable
{
    private readonly IDisposable _folderLock;

    // The database's calls block. Hundreds of beds starting at once must not take every thread from the analysis.
    private readonly TaskScheduler _fewThreads =
        new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, maxConcurrencyLevel: 4).ConcurrentScheduler;

    private Store(IDisposable folderLock, Database database, TimeProvider time)
    {
        _folderLock = folderLock;
        Database = database;
        Archive = new StayArchive(database);
        Directory = new StayDirectory(database, time);
        Rows = new RowWriter(database);
        Housekeeping = new Housekeeping(database);
    }

    public Database Database { get; }

    public StayArchive Archive { get; }

    public StayDirectory Directory { get; }

    public RowWriter Rows { get; }

    public Housekeeping Housekeeping { get; }

    /// <exception cref="InputException">Another server holds it, it cannot be opened, or a newer version wrote it.</exception>
    public static Store Open(StorageSettings settings, bool isClusterNode, TimeProvider time)
    {
        var store = new Store(DataFolder.Lock(settings.DataFolder), Database.Of(settings), time);
        try
        {
            var exists = Schema.Exists(store.Database);
            store.Database.Claim(isClusterNode);
            if (!exists)
            {
                Schema.Create(store.Database);
            }

            return store;
        }
        catch (Exception failure)
        {
            store.Dispose();
            if (Database.IsFault(failure))
            {
                var mend = settings.PostgreSql is null
                    ? "Check the disk, restore the file from a backup, or choose another folder with --data."
                    : "Check that the server runs, and check streamecg.storage.postgresql.";
                throw new InputException(
                    $"Cannot open {store.Database.Description}: {failure.Message.TrimEnd('.')}. {mend}", failure);
            }

            throw;
        }
    }

    /// <summary>Runs database work away from the caller's thread.</summary>
    public Task<T> OffThreadAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, _fewThreads);

    public void Dispose()
    {
        Rows.Dispose();
        Database.Dispose();
        _folderLock.Dispose();
    }
}
