using StreamEcg.Domain.Procedures;
using StreamEcg.Domain.Refusals;

namespace StreamEcg.Actors.Implants;

/// <summary>A procedure's id, with its state after its latest stored step.</summary>
internal sealed record ProcedureEntry(string Id, ProcedureState State);

/// <summary>The implantations, the same from any node. What cannot be done throws <see cref="RefusedException"/>.</summary>
internal interface IProcedures
{
    /// <summary>The newest first.</summary>
    IReadOnlyList<ProcedureEntry> List();

    /// <summary>The stored steps; any first part of them folds into the procedure as it then stood.</summary>
    IReadOnlyList<ProcedureEvent> Journal(string id);

    /// <summary>Begins a procedure for the stay that is in a bed.</summary>
    Task<ProcedureEntry> OpenAsync(string bedId, string qrsMethod, string user);

    Task<ProcedureShown> ShowAsync(string id);

    Task<ProcedureShown> TakeAsync(string id, ProcedureStep step, string user);
}
