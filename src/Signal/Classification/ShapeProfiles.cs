using StreamEcg.Signal.Shapes;

namespace StreamEcg.Signal.Classification;

/// <summary>
/// Keeps a profile of each shape and chooses the usual one, against which beats are judged. The commonest shape would be wrong
/// in bigeminy and in ventricular tachycardia, so beats earn credit only for being on time, and narrow shapes are preferred.
/// </summary>
internal sealed class ShapeProfiles(int leadCount)
{
    // All tuned on DS1. Credit fades only as new credit is earned, so a run of ectopic beats leaves it standing.
    private const float CreditFading = 0.025f;
    private const float PresenceKept = 0.99f;
    private const float WidthPerHalvingSeconds = 0.016f;
    private const float LeastCredit = 0.02f;
    private const float SuddenlyFastCredit = 0.1f;
    private const float LeadToTakeOver = 1.25f;

    // The interval before a beat, as a share of another, at which the beat earns no credit and full credit.
    private static readonly (float None, float Full) OfMeanInterval = (0.8f, 0.95f);
    private static readonly (float None, float Full) OfNextInterval = (0.65f, 0.9f);
    private static readonly (float None, float Full) OfUsualInterval = (0.75f, 0.95f);

    private readonly ShapeProfile?[] _profiles = new ShapeProfile[ShapeLibrary.MaxShapes];
    private ShapeProfile? _usual;
    private float _presence;

    /// <summary>Outlives its place in the library, which a long arrhythmia may take.</summary>
    public ShapeProfile Usual => _usual ?? throw new InvalidOperationException("No beat has been counted.");

    /// <summary>A shape's share of the recent beats.</summary>
    public float ShareOf(ShapeProfile profile) => profile.Presence / _presence;

    public ShapeProfile For(ShapeMatch shape)
    {
        ref var profile = ref _profiles[shape.Slot];
        if (profile?.ShapeId != shape.Id)
        {
            profile = profile is null || profile == _usual ? new ShapeProfile(leadCount) : profile;
            profile.Reset(shape.Id);
        }

        return profile;
    }

    /// <summary>Counts a beat that its profile has learned. One that continues a ventricular run earns nothing.</summary>
    public void Count(ShapeProfile own, BeatTiming timing, bool isInVentricularRun)
    {
        var credit = isInVentricularRun && own != _usual ? 0 : Credit(timing, own == _usual);
        var isUsualListed = false;
        foreach (var profile in _profiles)
        {
            isUsualListed |= profile == _usual;
            Fade(profile, credit);
        }

        Fade(isUsualListed ? null : _usual, credit);
        own.Credit += credit;
        own.Presence++;
        _presence = (_presence * PresenceKept) + 1;
        _usual ??= own;
        var narrowness = float.Exp2((_usual.WidthSeconds - own.WidthSeconds) / WidthPerHalvingSeconds);
        if (own.Credit * narrowness > LeadToTakeOver * _usual.Credit)
        {
            _usual = own;
        }
    }

    private static void Fade(ShapeProfile? profile, float credit)
    {
        if (profile is not null)
        {
            profile.Credit *= 1 - (CreditFading * credit);
            profile.Presence *= PresenceKept;
        }
    }

    private static float Credit(BeatTiming timing, bool isUsual)
    {
        var onTime = Ramp(timing.Before / timing.Mean, OfMeanInterval) * Ramp(timing.Before / timing.After, OfNextInterval);
        var pace = isUsual || timing.Before > BeatTiming.FastSeconds ? 1 : Ramp(timing.Before / timing.Usual, OfUsualInterval);
        return Math.Max(onTime * Math.Max(pace, SuddenlyFastCredit), LeastCredit);
    }

    private static float Ramp(float share, (float None, float Full) credit) =>
        Math.Clamp((share - credit.None) / (credit.Full - credit.None), 0, 1);
}
