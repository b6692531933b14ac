using StreamEcg.Signal.Rhythm;
using static StreamEcg.Signal.Rhythm.AlarmKind;

namespace StreamEcg.Domain.Alarms;

/// <summary>Alarms that tell of the same trouble, so that only the worst of them need sound.</summary>
internal static class RelatedAlarms
{
    /// <summary>Slow rhythms, fast rhythms, ventricular ectopy and lost signal; in each the worst comes first.</summary>
    private static readonly AlarmKind[][] Chains =
    [
        [Asystole, ExtremeBrady, PacerNoCapture, Pause, HrLow],
        [Asystole, ExtremeBrady, AvBlock, HrLow],
        [Asystole, Vf, Vt, ExtremeTachy, HrHigh],
        [Asystole, Vf, Vt, Nsvt, Bigeminy, PvcRate],
        [DeviceLost, LeadsOff, Noisy],
    ];

    public static bool IsWorse(AlarmKind kind, AlarmKind than) =>
        Array.Exists(Chains, chain => Array.IndexOf(chain, kind) is >= 0 and var rank && rank < Array.IndexOf(chain, than));
}
