using System.Numerics.Tensors;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Averaging;

/// <summary>
/// Makes the signal-averaged ECG of a recording's X, Y and Z leads from the outputs of its analysis, in bounded memory.
/// It costs nothing when the recording does not allow one.
/// </summary>
internal sealed class SignalAverager
{
    // Recorders sold as 1,000 Hz may run a little slower.
    private const double LowestRateHz = 990;

    // Studies average a few hundred beats. Over longer times posture and heart rate would blur the complex.
    private const int EnoughBeats = 600;
    private const int FewestBeats = 20;

    // The first beats may not be of the usual shape, so a few averages compete.
    private const int MostAverages = 4;

    private const double PieceSeconds = 1;

    // The customary limit of bundle branch block.
    private const double WideQrsMs = 120;

    private readonly SampleRate _rate;
    private readonly AveragingObstacle _obstacle;
    private readonly int[] _leads;
    private readonly Trace[] _traces = [];
    private readonly Queue<Beat> _waiting = [];
    private readonly List<AlignedAverage> _averages = [];
    private BeatClass _previousClass = BeatClass.Normal;
    private bool _hasEnough;

    public SignalAverager(SignalFormat format)
    {
        _rate = format.Rate;
        _leads = [.. "xyz".Select(axis => format.Leads.ToList().FindIndex(lead => IsAxis(lead.Name, axis)))];
        _obstacle = _leads.Contains(-1) ? AveragingObstacle.NoXyzLeads
            : _rate.Hertz < LowestRateHz ? AveragingObstacle.RateTooLow
            : _leads.Any(lead => !format.Leads[lead].IsCalibrated) ? AveragingObstacle.Uncalibrated
            : AveragingObstacle.None;
        if (_obstacle == AveragingObstacle.None)
        {
            _traces = [.. _leads.Select(_ => new Trace(_rate.SamplesIn(BedSignal.KeptSeconds)))];
        }
    }

    /// <summary>Takes every output of one analysis, in order.</summary>
    public void Add(AnalysisOutput output)
    {
        if (_obstacle != AveragingObstacle.None || _hasEnough)
        {
            return;
        }

        foreach (var beat in output.Beats)
        {
            // The beat after an ectopic one is conducted differently.
            if (beat is { Class: BeatClass.Normal, SpikeSample: null } && _previousClass == BeatClass.Normal)
            {
                _waiting.Enqueue(beat);
            }

            _previousClass = beat.Class;
        }

        // An output may be longer than the traces.
        AverageWaitingBeats();
        var (length, piece) = (output.Leads[0].Raw.Length, _rate.SamplesIn(PieceSeconds));
        for (var done = 0; done < length; done += piece)
        {
            for (var axis = 0; axis < _traces.Length; axis++)
            {
                Append(_traces[axis], output.Leads[_leads[axis]], done..Math.Min(done + piece, length));
            }

            AverageWaitingBeats();
        }
    }

    /// <summary>The result of the beats so far.</summary>
    public SignalAveragedEcg Result()
    {
        var average = _averages.MaxBy(candidate => candidate.Beats);
        if (average is not { Beats: >= FewestBeats })
        {
            return new(_obstacle == AveragingObstacle.None ? AveragingObstacle.TooFewBeats : _obstacle, average?.Beats ?? 0);
        }

        var result = FilteredQrs.Measure(average.Millivolts(), average.PeakIndex, _rate) with { Beats = average.Beats };
        return result.Obstacle == AveragingObstacle.None && average.QrsMs >= WideQrsMs
            ? result with { Obstacle = AveragingObstacle.WideQrs }
            : result;
    }

    // Frank's leads go by X, VX or "ECG X".
    private static bool IsAxis(string name, char axis) =>
        name.Split(' ', '-', '_')[^1].ToLowerInvariant() is var last && (last == $"{axis}" || last == $"v{axis}");

    // The clean trace is free of mains, which averaging is slow to remove. Adding zero times the raw one brings back its NaNs.
    private static void Append(Trace trace, LeadOutput lead, Range piece)
    {
        var clean = lead.Clean.Span[piece];
        Span<float> samples = stackalloc float[clean.Length];
        TensorPrimitives.FusedMultiplyAdd(lead.Raw.Span[piece], 0, clean, samples);
        trace.Append(samples);
    }

    private void AverageWaitingBeats()
    {
        var (before, after) = AlignedAverage.Reach(_rate);
        while (!_hasEnough && _waiting.TryPeek(out var beat) && beat.Sample + after <= _traces[0].End)
        {
            _waiting.Dequeue();
            var (from, to) = (beat.Sample - before, beat.Sample + after);
            if (from >= _traces[0].Start && !_traces.Any(trace => TensorPrimitives.IsNaNAny(trace.Between(from, to))))
            {
                Average(beat);
            }
        }
    }

    private void Average(Beat beat)
    {
        foreach (var average in _averages.OrderByDescending(candidate => candidate.Beats))
        {
            if (average.TryAdd(_traces, beat))
            {
                _hasEnough = average.Beats >= EnoughBeats;
                return;
            }
        }

        if (_averages.Count == MostAverages)
        {
            _averages.Remove(_averages.MinBy(candidate => candidate.Beats)!);
        }

        _averages.Add(new AlignedAverage(_rate, _traces, beat));
    }
}
