using StreamEcg.Signal.Detection;

namespace StreamEcg.Signal.Fusion;

/// <summary>
/// Puts what any number of leads say about a moment into one fixed list: the surest lead, the most trusted of the others,
/// the mean of all, the rhythm so far and what follows. Changing anything here calls for new weights.
/// </summary>
internal static class EvidenceFeatures
{
    public const int Count = RhythmAt + RecentRhythm.FeatureCount;

    private const int PanelAt = 2 * LeadWitness.FeatureCount;
    private const int RivalAt = PanelAt + 5;
    private const int RhythmAt = RivalAt + 5;

    // Any later detection may not be known yet.
    private const double RivalWithinSeconds = 0.36;
    private const double SameRivalSeconds = 0.08;

    public static void Describe(LeadWitness[] leads, long moment, RecentRhythm rhythm, SampleRate rate, Span<float> features)
    {
        features.Clear();
        var mostConfident = leads[0];
        foreach (var lead in leads)
        {
            mostConfident = lead.Claim.Confidence > mostConfident.Claim.Confidence ? lead : mostConfident;
        }

        LeadWitness? second = null;
        var (trust, support, present, agreeing) = (0f, 0f, 0, 0f);
        foreach (var lead in leads)
        {
            second = lead != mostConfident && lead.Trust > (second?.Trust ?? 0) ? lead : second;
            trust += lead.Trust;
            support += lead.Trust * lead.Claim.Confidence;
            present += lead.Trust > 0 ? 1 : 0;
            agreeing += lead.Claim.Confidence;
        }

        mostConfident.Describe(moment, features);
        second?.Describe(moment, features[LeadWitness.FeatureCount..]);
        features[PanelAt] = second is null ? 0 : 1;
        features[PanelAt + 1] = present > 2 ? 1 - (2f / present) : 0;
        features[PanelAt + 2] = support / trust;
        features[PanelAt + 3] = agreeing / present;
        features[PanelAt + 4] = mostConfident.Trust - (second?.Trust ?? 0);
        DescribeRival(leads, moment, rhythm, rate, trust, features[RivalAt..]);
        rhythm.Describe(rate.ToSeconds(moment), features[RhythmAt..]);
    }

    // The best candidate that follows too closely for both to be likely.
    private static void DescribeRival(
        LeadWitness[] leads, long moment, RecentRhythm rhythm, SampleRate rate, float trust, Span<float> features)
    {
        var rival = default(QrsDetection);
        var until = moment + rate.SamplesIn(RivalWithinSeconds);
        foreach (var lead in leads)
        {
            var best = lead.BestPending(moment, until);
            rival = best.Confidence > rival.Confidence ? best : rival;
        }

        if (rival.Confidence == 0)
        {
            return;
        }

        var same = rate.SamplesIn(SameRivalSeconds);
        foreach (var lead in leads)
        {
            features[0] += lead.BestPending(rival.Sample - same, rival.Sample + same).Confidence * lead.Trust / trust;
        }

        var ahead = (float)rate.ToSeconds(rival.Sample - moment);
        features[1] = rival.Confidence;
        features[2] = rival.Confidence * (1 - (ahead / (float)RivalWithinSeconds));
        features[3] = rival.Confidence * (1 - rhythm.Misfit((float)rhythm.SinceLatest(rate.ToSeconds(rival.Sample))));
        features[4] = rival.Confidence * (1 - rhythm.Misfit(ahead));
    }
}
