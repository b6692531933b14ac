using Akka.Event;
using StreamEcg.Domain.Stays;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Patients;

/// <summary>The patient actor has read its journal, at first or after a failure, and takes batches.</summary>
internal sealed record PatientRecovered(StayState State, long LastSequenceNr) : IDeadLetterSuppression;

/// <summary>The batch is on disk, and the journal now holds this many of the stay's beats.</summary>
internal sealed record BatchStored(StoreBatch Batch, long StoredBeats) : IDeadLetterSuppression;

/// <summary>The patient actor has stopped, and its supervisor will start it again.</summary>
internal sealed record StorageFailed(string Reason) : IDeadLetterSuppression;

/// <summary>Another writer has added to the stay, so this one must read it again.</summary>
internal sealed record WriterSuperseded : IDeadLetterSuppression;
