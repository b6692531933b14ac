using StreamEcg.Signal.Atrium;

namespace StreamEcg.Signal.Pipeline;

/// <summary>Says of each frame of one lead how much it looks like a P wave, a QRS complex, fibrillating atria or noise.</summary>
internal sealed class WaveStep(AnalysisSettings settings) : IStep<LeadOutput, LeadOutput>
{
    private readonly WaveReader _reader = new(settings.Format.Rate, settings.WaveNetwork);
    private readonly List<WaveOdds> _frames = [];

    public LeadOutput Process(LeadOutput lead)
    {
        _frames.Clear();
        _reader.Process(lead.Monitor.Span, _frames);
        if (lead.Element is EndOfSignal)
        {
            _reader.Finish(_frames);
        }

        return lead with { Waves = _frames.ToArray() };
    }
}
