using StreamEcg.Domain.Refusals;

namespace StreamEcg.Domain.Stays;

/// <summary>Mends what was typed at an admission. What is null stays as it is.</summary>
/// <param name="Name">The right name.</param>
/// <param name="RecordNumber">The right number; an empty one removes it.</param>
/// <param name="StayId">The stay that is meant, so that the bed's next patient is not renamed.</param>
internal sealed record PatientCorrection(string? Name = null, string? RecordNumber = null, string? StayId = null)
{
    /// <exception cref="RefusedException">The result could not have been admitted.</exception>
    public Patient AppliedTo(Patient patient) => new Patient(Name ?? patient.Name, RecordNumber ?? patient.RecordNumber).Tidied();

    // A record would print the name.
    public override string ToString() => nameof(PatientCorrection);
}
