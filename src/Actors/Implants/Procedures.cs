using Akka.Actor;
using StreamEcg.Actors.Messages;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Procedures;
using StreamEcg.Domain.Refusals;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Actors.Implants;

/// <summary>Answers from the journal, or from a procedure's actor while it is open, and sends steps to that actor.</summary>
internal sealed class Procedures(IActorRef wardActor, WardServices services) : IProcedures
{
    // Longer than a write may wait for a locked database.
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(30);

    private readonly ProcedureArchive _archive = new(services.Store.Database);

    public IReadOnlyList<ProcedureEntry> List() =>
    [
        .. _archive.AllIds().Select(id => _archive.TryReadState(id) is { } state ? new ProcedureEntry(id, state) : null)
            .OfType<ProcedureEntry>().OrderByDescending(entry => entry.State.Opened.At),
    ];

    public IReadOnlyList<ProcedureEvent> Journal(string id) => _archive.Steps(id);

    public async Task<ProcedureEntry> OpenAsync(string bedId, string qrsMethod, string user)
    {
        MethodCatalog.QrsDelineators.Check(qrsMethod);
        var bed = services.Board.Require(bedId);
        var stayId = bed.StayId ?? throw new RefusedException(RefusalKind.Unavailable, $"Bed {bedId} is starting. Try again.");
        var id = await services.Store.OffThreadAsync(() => NextId(stayId));
        var opened = await AskAsync(new OpenProcedure(bedId, ProcedureArchive.PersistenceIdOf(id), stayId, qrsMethod, user));
        return new ProcedureEntry(id, opened.State);
    }

    // A page asks twice a second, so of an open procedure only the first and the last step are read.
    public async Task<ProcedureShown> ShowAsync(string id)
    {
        var (bedId, isClosed) = await services.Store.OffThreadAsync(() => (_archive.Opening(id).BedId, _archive.IsClosed(id)));
        return isClosed || !services.BedsById.ContainsKey(bedId)
            ? new ProcedureShown(await services.Store.OffThreadAsync(() => StoredState(id)), SoFar: null)
            : await AskAsync(new ShowProcedure(bedId, ProcedureArchive.PersistenceIdOf(id)));
    }

    public async Task<ProcedureShown> TakeAsync(string id, ProcedureStep step, string user)
    {
        var opening = await services.Store.OffThreadAsync(() => _archive.Opening(id));
        return await AskAsync(new TakeStep(opening.BedId, ProcedureArchive.PersistenceIdOf(id), step, user));
    }

    private ProcedureState StoredState(string id) => ProcedureState.Of(_archive.Steps(id));

    private string NextId(string stayId)
    {
        var earlier = _archive.IdsOf(stayId);
        return earlier.Find(id => _archive.TryReadState(id) is { Closed: null }) is { } open
            ? throw new RefusedException(
                RefusalKind.Conflict, $"This patient's procedure {open} is still open. Go on with it, or abandon it.")
            : $"{stayId}-{earlier.Count + 1}";
    }

    private Task<ProcedureShown> AskAsync(ProcedureCommand command) => wardActor.AskBedAsync<ProcedureShown>(
        command, AnswerTimeout, ifSilent: "The procedure did not answer. Check whether the step was taken, and try again.");
}
