using StreamEcg.Signal;
using StreamEcg.Signal.Atrium;
using StreamEcg.Training.Learning;

namespace StreamEcg.Training.Atrium;

/// <summary>Compares the wave network's outputs with as much as is known of an example.</summary>
internal sealed class WaveLoss
{
    // The places of WaveOdds' members.
    private const int P = 0, Qrs = 1, Fibrillation = 2, Flutter = 3, Noise = 4, Onset = 5, Peak = 6, Offset = 7;

    // A wave claims the frames within the first distance. Up to the second, either answer will do.
    private const double NearFrames = 1, UnsureFrames = 2;

    // Where the middle of a sinus beat's P wave may lie, before its peak and after the one before.
    private const double LongestLeadSeconds = 0.38, ShortestLeadSeconds = 0.07, AfterBeatSeconds = 0.16;

    private const float QrsWeight = 0.4f, RhythmWeight = 0.15f, BoundWeight = 0.8f, LabelDoubt = 0.01f;

    // The first frames have seen too little to tell a rhythm.
    private const int FirstRhythmFrame = 24;

    private readonly float[] _targets = new float[WaveExamples.Frames];

    public float Learn(WaveExample example, float[] outputs, float[] gradient)
    {
        var (strip, rhythm) = (example.Strip, example.Strip.Rhythm);
        AimAtPWaves(example, outputs);
        var loss = LearnTargets(P, 1, outputs, gradient);

        Array.Fill(_targets, float.NaN);
        Fill(example.FrameAt(0.3), example.FrameAt(strip.Seconds - 1), strip.HasEveryBeat ? 0 : float.NaN);
        strip.PWaves.ForEach(wave => Fill(example.FrameAt(wave.Onset), example.FrameAt(wave.Offset), 0));
        strip.Beats.ForEach(beat => Claim(example.FrameAt(beat.Peak), UnsureFrames + 1));
        loss += LearnTargets(Qrs, QrsWeight, outputs, gradient);

        var isChaotic = rhythm is HeartRhythm.Af or HeartRhythm.Flutter;
        var isUntold = rhythm is HeartRhythm.Unknown or HeartRhythm.Paced or HeartRhythm.Vf;
        loss += LearnThroughout(Fibrillation, isUntold ? null : isChaotic, example, outputs, gradient);
        loss += LearnThroughout(Flutter, isUntold ? null : rhythm == HeartRhythm.Flutter, example, outputs, gradient);
        bool? isNoise = rhythm == HeartRhythm.Noise ? true : example.IsSpoiled || rhythm == HeartRhythm.Unknown ? null : false;
        loss += LearnThroughout(Noise, isNoise, example, outputs, gradient);
        foreach (var wave in strip.PWaves)
        {
            loss += LearnBounds(example, wave, outputs, gradient);
        }

        return loss / WaveExamples.Frames;
    }

    private static (int First, int End) Between(double from, double to) =>
        ((int)Math.Clamp(Math.Ceiling(from), 0, WaveExamples.Frames),
            (int)Math.Clamp(Math.Floor(to) + 1, 0, WaveExamples.Frames));

    // Huber's loss, since some marks are far out.
    private static float LearnBounds(WaveExample example, PMark wave, float[] outputs, float[] gradient)
    {
        const float BendFrames = 0.3f;
        var middle = example.FrameAt((wave.Onset + wave.Offset) / 2);
        var (first, end) = Between(middle - 1.5, middle + 1.5);
        ReadOnlySpan<(int, double)> bounds = [(Onset, wave.Onset), (Peak, wave.Peak), (Offset, wave.Offset)];
        var loss = 0f;
        for (var frame = first; frame < end; frame++)
        {
            foreach (var (output, seconds) in bounds)
            {
                var at = (frame * WaveOdds.Count) + output;
                var error = outputs[at] - (float)(example.FrameAt(seconds) - frame);
                var weight = output == Onset ? BoundWeight : BoundWeight / 2;
                gradient[at] = weight * Math.Clamp(error / BendFrames, -1, 1);
                loss += weight * Math.Abs(error);
            }
        }

        return loss;
    }

    // An unmarked P wave is put where the network finds it likeliest: multiple-instance learning.
    private void AimAtPWaves(WaveExample example, float[] outputs)
    {
        var strip = example.Strip;
        Array.Fill(_targets, float.NaN);
        Fill(0, example.FrameAt(0), 0);
        Fill(example.FrameAt(strip.Seconds), WaveExamples.Frames, 0);
        strip.Marked.ForEach(span => Fill(example.FrameAt(span.From), example.FrameAt(span.To), 0));
        strip.Beats.ForEach(beat => Fill(example.FrameAt(beat.Peak) - 1, example.FrameAt(beat.Peak) + 1, 0));
        foreach (var (from, to) in strip.SinusCycles)
        {
            var earliest = example.FrameAt(Math.Max(from + AfterBeatSeconds, to - LongestLeadSeconds));
            var (first, end) = Between(earliest, example.FrameAt(to - ShortestLeadSeconds));
            if (first == 0 || end == WaveExamples.Frames || end <= first)
            {
                continue;
            }

            var best = Enumerable.Range(first, end - first).MaxBy(frame => outputs[(frame * WaveOdds.Count) + P]);
            Fill(example.FrameAt(from), example.FrameAt(to), 0);
            Fill(best - UnsureFrames, best + UnsureFrames, float.NaN);
            _targets[best] = 1;
        }

        foreach (var wave in strip.PWaves)
        {
            // Nobody can see a P wave inside a QRS complex.
            var middle = example.FrameAt((wave.Onset + wave.Offset) / 2);
            Claim(middle, UnsureFrames);
            if (strip.Beats.Exists(beat => Math.Abs(example.FrameAt(beat.Peak) - middle) < UnsureFrames))
            {
                Fill(middle - UnsureFrames, middle + UnsureFrames, 0);
            }
        }
    }

    private void Claim(double frame, double unsureFrames)
    {
        Fill(frame - unsureFrames, frame + unsureFrames, float.NaN);
        Fill(frame - NearFrames, frame + NearFrames, 1);
    }

    private void Fill(double from, double to, float target)
    {
        var (first, end) = Between(from, to);
        _targets.AsSpan(first, Math.Max(0, end - first)).Fill(target);
    }

    private float LearnThroughout(int output, bool? label, WaveExample example, float[] outputs, float[] gradient)
    {
        if (label is null)
        {
            return 0;
        }

        Array.Fill(_targets, float.NaN);
        var first = Math.Max(0, example.FrameAt(0)) + FirstRhythmFrame;
        Fill(first, example.FrameAt(example.Strip.Seconds), label.Value ? 1 - LabelDoubt : LabelDoubt);
        return LearnTargets(output, output == Noise ? RhythmWeight / 3 : RhythmWeight, outputs, gradient);
    }

    private float LearnTargets(int output, float weight, float[] outputs, float[] gradient)
    {
        var loss = 0f;
        for (var frame = 0; frame < _targets.Length; frame++)
        {
            var at = (frame * WaveOdds.Count) + output;
            loss += float.IsNaN(_targets[frame]) ? 0 : Losses.Binary(outputs[at], _targets[frame], out gradient[at], weight);
        }

        return loss;
    }
}
