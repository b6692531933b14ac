namespace StreamEcg.Domain.Procedures;

internal enum StepKind
{
    StartBaseline,
    StartSite,
    RepeatSite,
    End,
    Discard,
    Correct,
    Choose,
    Close,
    Abandon,
}

/// <summary>A step that a user asks for.</summary>
/// <param name="Step">Which.</param>
/// <param name="Site">The number of the site to repeat, discard, correct or choose; 0 corrects the baseline.</param>
/// <param name="Name">Of the site to start: outflow tract, high septum, mid septum, low septum, apex, or any text.</param>
/// <param name="XMm">The place of the site to start: all three coordinates or none.</param>
/// <param name="YMm">Its second coordinate.</param>
/// <param name="ZMm">Its third coordinate.</param>
/// <param name="OnsetMs">
/// The corrected onset, from the first sample of the averaged beat. Without both bounds a correction is undone.
/// </param>
/// <param name="OffsetMs">The corrected offset.</param>
internal sealed record ProcedureStep(
    StepKind Step,
    int? Site = null,
    string? Name = null,
    double? XMm = null,
    double? YMm = null,
    double? ZMm = null,
    double? OnsetMs = null,
    double? OffsetMs = null);
