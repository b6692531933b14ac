namespace StreamEcg.Signal.Atrium;

/// <summary>A wave that may be a P wave, with its times in seconds and the log odds that it is one.</summary>
internal readonly record struct PCandidate(double Onset, double Peak, double Offset, float Odds)
{
    /// <summary>Whether its own looks are enough, without help from its place in the rhythm.</summary>
    public bool IsSure => Odds > 0;
}

/// <summary>Takes the peaks of the P odds for waves, frame by frame.</summary>
internal sealed class PWaveFinder
{
    /// <summary>A wave with lower log odds is not worth keeping.</summary>
    public const float LeastOdds = -2.5f;

    // Atria that beat faster than this allows are in flutter.
    private const int ApartFrames = 6;

    // No P wave reaches this far from its middle, but the network may say so of a lead that has just come to life.
    private const double FarthestFrames = 5;

    private WaveOdds _before, _latest;
    private PCandidate? _best;
    private long _bestFrame, _frame = -1;

    /// <summary>Takes the next frame. Returns a wave once nothing better can follow close to it.</summary>
    public PCandidate? Add(in WaveOdds next)
    {
        if (_frame > 0 && _latest.P > (_best?.Odds ?? LeastOdds) && _latest.P >= next.P && _latest.P >= _before.P)
        {
            (_best, _bestFrame) = (Locate(next), _frame);
        }

        (_before, _latest) = (_latest, next);
        return ++_frame - _bestFrame > ApartFrames ? Finish() : null;
    }

    /// <summary>The wave that was still open, if any.</summary>
    public PCandidate? Finish()
    {
        var best = _best;
        _best = null;
        return best;
    }

    // Each of the three frames has its say on the bounds, by its probability.
    private PCandidate Locate(in WaveOdds next)
    {
        double weights = 0, onset = 0, peak = 0, offset = 0, step = -1;
        foreach (var odds in (ReadOnlySpan<WaveOdds>)[_before, _latest, next])
        {
            var weight = Learning.Logits.Sigmoid(odds.P);
            (weights, onset) = (weights + weight, onset + (weight * (step + odds.OnsetFrames)));
            (peak, offset) = (peak + (weight * (step + odds.PeakFrames)), offset + (weight * (step + odds.OffsetFrames)));
            step++;
        }

        double SecondsOf(double sum) => WaveFrames.SecondsAt(_frame + Math.Clamp(sum / weights, -FarthestFrames, FarthestFrames));
        return new(SecondsOf(Math.Min(onset, peak)), SecondsOf(peak), SecondsOf(Math.Max(offset, peak)), _latest.P);
    }
}
