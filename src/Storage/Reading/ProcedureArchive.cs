using Google.Protobuf;
using StreamEcg.Domain.Procedures;
using StreamEcg.Domain.Refusals;
using StreamEcg.Signal;
using StreamEcg.Storage.Databases;
using StreamEcg.Storage.Format;

namespace StreamEcg.Storage.Reading;

/// <summary>
/// Reads procedures from the journal. A procedure's id is its stay's, a hyphen and a count; its journal is a part of the stay's,
/// and is erased with it.
/// </summary>
internal sealed class ProcedureArchive(Database database)
{
    private const string Infix = "/procedure-";

    private const string StepRows = "SELECT message, manifest FROM journal WHERE persistence_id = @p0 ORDER BY sequence_number";

    /// <exception cref="RefusedException">No procedure can have this id.</exception>
    public static string PersistenceIdOf(string id) =>
        id.LastIndexOf('-') is > 0 and var hyphen && !id.Contains('\0', StringComparison.Ordinal)
            ? StayArchive.PersistenceIdOf(id[..hyphen]) + Infix + id[(hyphen + 1)..]
            : throw NoSuch(id);

    public List<string> AllIds() => IdsOf(stayId: "%");

    public List<string> IdsOf(string stayId) => database.JournalsLike($"{StayArchive.PersistenceIdOf(stayId)}{Infix}%")
        .ConvertAll(journal => journal[StayArchive.PersistenceIdOf("").Length..].Replace(Infix, "-", StringComparison.Ordinal));

    /// <summary>Null if it is damaged, which must not hide the others or keep a new one from being begun.</summary>
    public ProcedureState? TryReadState(string id)
    {
        try
        {
            return ProcedureState.Of(Steps(id));
        }
        catch (RefusedException damage) when (damage.Kind == RefusalKind.Damaged)
        {
            return null;
        }
    }

    /// <exception cref="RefusedException">There is no such procedure, as with the readers below.</exception>
    public List<ProcedureEvent> Steps(string id) => Read(id, StepRows);

    public ProcedureOpened Opening(string id) => (ProcedureOpened)Read(id, $"{StepRows} LIMIT 1")[0];

    public bool IsClosed(string id) => Read(id, $"{StepRows} DESC LIMIT 1")[0] is ProcedureClosed;

    private static RefusedException NoSuch(string id) =>
        new(RefusalKind.NotFound, $"There is no procedure '{id}', or its stay was erased.");

    private List<ProcedureEvent> Read(string id, string sql)
    {
        try
        {
            var steps = database.Query(sql, row => ProcedureCodec.Read(row.GetBlob(0), row.GetString(1)), PersistenceIdOf(id));
            return steps.Count > 0 ? steps : throw NoSuch(id);
        }
        catch (Exception damage) when (damage is InvalidProtocolBufferException or (InputException and not RefusedException))
        {
            // Each step builds on those before it, so none can be left out.
            throw new RefusedException(
                RefusalKind.Damaged, $"A step of procedure {id} is damaged. Restore the database from a backup.", damage);
        }
    }
}
