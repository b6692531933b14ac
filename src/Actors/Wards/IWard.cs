using StreamEcg.Actors.Live;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;

namespace StreamEcg.Actors.Wards;

/// <summary>
/// The running ward, the same from any node. A change that is signed takes its user's name. Each throws
/// <see cref="RefusedException"/> if it cannot be made.
/// </summary>
internal interface IWard
{
    /// <summary>Every bed's latest status, in the ward's order. It is read from memory and never waits.</summary>
    IReadOnlyList<BedStatus> Beds { get; }

    BedStatus? FindBed(string bedId);

    /// <summary>Follows the signal of some beds. A reader that falls behind loses the oldest frames and slows no one.</summary>
    LiveSubscription Subscribe(IReadOnlyCollection<string> bedIds, int capacityFrames);

    Task<BedChange> AcknowledgeAsync(string alarmId, string user);

    /// <summary>Acknowledges every alarm that the bed shows.</summary>
    Task<BedChange> AcknowledgeAllAsync(string bedId, string user);

    /// <summary>The change holds until the patient is discharged, and follows a transfer.</summary>
    Task<BedChange> ChangeLimitsAsync(string bedId, LimitChanges changes, string user);

    Task<BedChange> RelearnAsync(string bedId, string user);

    /// <summary>
    /// Begins a stay under the patient's name. With <paramref name="keepHistory"/> the bed's unnamed stay takes the name
    /// instead, for a patient who was connected before being admitted.
    /// </summary>
    Task<BedChange> AdmitAsync(string bedId, Patient patient, bool keepHistory, string user);

    /// <summary>Changes the admitted patient's name or number, and nothing else. No number can be in two beds.</summary>
    Task<BedChange> CorrectPatientAsync(string bedId, PatientCorrection correction);

    /// <summary>Moves a bed's stay to a bed where no one is admitted, and returns that bed.</summary>
    Task<BedChange> TransferAsync(string fromBedId, string toBedId, string user);

    /// <summary>Closes the bed's stay, named or not. The bed goes on with a new unnamed one.</summary>
    Task<BedChange> DischargeAsync(string bedId, string user);

    /// <summary>Deletes all that is stored of a closed stay, and keeps who did so and when.</summary>
    Task<StayRecord> EraseAsync(string stayId, string user);

    /// <summary>Replaces a bed's source, until the source in its settings is changed.</summary>
    Task<BedChange> SetSourceAsync(string bedId, string source, string user);
}

/// <summary>A change that is in effect.</summary>
/// <param name="Bed">The bed after it.</param>
/// <param name="IsStored">
/// False while the database is away: the change is written later, and a crash before then loses it.
/// </param>
internal sealed record BedChange(BedStatus Bed, bool IsStored);
