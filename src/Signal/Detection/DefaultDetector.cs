using StreamEcg.Signal.Learning;

namespace StreamEcg.Signal.Detection;

/// <summary>
/// Takes every peak of a wavelet envelope as a candidate, and has a small network score it by its shape, its surroundings and
/// the lead's earlier beats. There is no threshold on amplitude. See docs/analysis/detection.md.
/// </summary>
internal sealed class DefaultDetector : IQrsDetector
{
    /// <summary>Candidates before this time are judged twice: once to learn from them, and then to report them.</summary>
    public const double LearningSeconds = 2.5;

    /// <summary>No other lead could make a beat of a candidate weaker than this.</summary>
    public const float LeastConfidence = 0.01f;

    private const int LookAhead = CandidateFeatures.LookAhead + SplineBank.EnvelopeLag;

    private static readonly Lazy<Scorer> Trained = new(() => Scorers.Of(NetworkFile.Embedded("candidates.bin")));

    private readonly SampleRate _rate;
    private readonly WorkingRateResampler _resampler;
    private readonly SplineBank _bank = new();
    private readonly CandidateJudge _judge;
    private readonly long _learningEnd;
    private long _stretchStart, _position, _latestReported;
    private int _nextCandidate;
    private float _lastSample;
    private bool _isInStretch;

    public DefaultDetector(SampleRate rate, Scorer? scorer = null)
    {
        _rate = rate;
        _resampler = new WorkingRateResampler(rate, SplineBank.MostAppended);

        // Training brings its own scorer, which must see every candidate.
        _judge = new CandidateJudge(_bank, scorer ?? Trained.Value, trustsTwins: scorer is null);
        _learningEnd = rate.SamplesIn(LearningSeconds);
    }

    public void Process(ReadOnlySpan<float> signal, long firstSample, List<QrsDetection> found)
    {
        if (!_isInStretch && !signal.IsEmpty)
        {
            _resampler.Restart(signal[0]);
            _bank.Restart(signal[0]);
            _judge.Interrupt();
            (_stretchStart, _position, _nextCandidate, _isInStretch) = (firstSample, firstSample, _bank.End, true);
        }

        while (!signal.IsEmpty)
        {
            var isLearning = _position < _learningEnd;
            var most = isLearning ? (int)(_learningEnd - _position) : int.MaxValue;
            var count = Math.Min(Math.Min(signal.Length, _resampler.LongestPiece), most);
            MakeRoom();
            _bank.Append(_resampler.Process(signal[..count], _bank.Free));
            _lastSample = signal[count - 1];
            _position += count;
            signal = signal[count..];
            if (_position >= _learningEnd)
            {
                Judge(_bank.End - LookAhead, int.MaxValue, isLearning, found);
            }
        }
    }

    public void EndStretch(long endSample, List<QrsDetection> found)
    {
        if (!_isInStretch)
        {
            return;
        }

        // The last value is held until the filters have passed the end.
        var length = (long)Math.Ceiling((_position - _stretchStart) / _resampler.InputPosition(1));
        var padding = (int)(_resampler.InputsNeeded(length + LookAhead) - (_position - _stretchStart));
        MakeRoom();
        _bank.Append(_resampler.Repeat(_lastSample, padding, _bank.Free));
        var end = (int)(_bank.Origin + length);
        Judge(end, end, _position < _learningEnd, found);
        _isInStretch = false;
    }

    public void Relearn() => _judge.Forget();

    private long InputSample(double index)
    {
        // The whole part goes first, so that rounding does not depend on how much of the bank has been dropped.
        var whole = Math.Floor(index);
        var offset = (long)Math.Round(_resampler.InputPosition(whole - _bank.Origin + (index - whole)));
        return Math.Clamp(_stretchStart + offset, _stretchStart, _position - 1);
    }

    private void MakeRoom()
    {
        if (_bank.Free.Length < SplineBank.MostAppended)
        {
            _bank.Drop(_nextCandidate - SplineBank.History);
            _nextCandidate = SplineBank.History;
        }
    }

    private void Judge(int until, int end, bool rehearse, List<QrsDetection> found)
    {
        if (rehearse)
        {
            JudgeRange(until, end, null);
            _judge.Interrupt();
        }

        JudgeRange(until, end, found);
        _nextCandidate = Math.Max(_nextCandidate, until);
    }

    private void JudgeRange(int until, int end, List<QrsDetection>? found)
    {
        for (var at = _bank.NextPeak(_nextCandidate, until); at < until; at = _bank.NextPeak(at + 1, until))
        {
            if (_judge.Locate(at) is not { } peak)
            {
                continue;
            }

            var sample = InputSample(peak);
            var confidence = _judge.Judge(at, end, sample, _rate.ToSeconds(sample));
            if (found is not null && confidence >= LeastConfidence)
            {
                var needed = _stretchStart + _resampler.InputsNeeded(at - _bank.Origin + LookAhead + 1);
                var mainPeak = _judge.Relocate(at, confidence) is { } later ? InputSample(later) : sample;
                _latestReported = Math.Max(_latestReported, mainPeak);
                found.Add(new QrsDetection(_latestReported, Math.Min(Math.Max(needed, _learningEnd), _position), confidence));
            }
        }
    }
}
