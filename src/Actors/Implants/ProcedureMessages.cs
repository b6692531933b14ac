using Akka.Event;
using StreamEcg.Actors.Messages;
using StreamEcg.Domain.Procedures;
using StreamEcg.Signal.Implants;

namespace StreamEcg.Actors.Implants;

/// <summary>A message for a procedure. It goes through the procedure's bed, so that in a cluster both run on one node.</summary>
internal abstract record ProcedureCommand(string BedId, string PersistenceId) : BedCommand(BedId);

internal sealed record OpenProcedure(string BedId, string PersistenceId, string StayId, string QrsMethod, string User)
    : ProcedureCommand(BedId, PersistenceId);

internal sealed record TakeStep(
    string BedId, string PersistenceId, ProcedureStep Step, string User) : ProcedureCommand(BedId, PersistenceId);

internal sealed record ShowProcedure(
    string BedId, string PersistenceId) : ProcedureCommand(BedId, PersistenceId), IDeadLetterSuppression;

/// <summary>The procedure as stored, and the result so far of what is being measured.</summary>
internal sealed record ProcedureShown(ProcedureState State, SiteResult? SoFar) : IWardMessage, IDeadLetterSuppression;
