using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal;

/// <summary>
/// Finds, measures and classifies the beats of one ECG as its samples arrive. The beats do not depend on how the samples are cut
/// into calls. A beat is returned within 2.5 s of its peak, except in the first seconds, which are held for learning.
/// Use an instance for one signal, from one thread at a time.
/// </summary>
public sealed class EcgAnalyzer
{
    private readonly Analysis _analysis;
    private readonly int _leadCount;
    private bool _isFinished;

    /// <summary>Starts an analysis, with the default methods unless others are given.</summary>
    /// <exception cref="InputException">A method's name is unknown, or the dominant scale is out of range.</exception>
    public EcgAnalyzer(SignalFormat format, AnalysisMethods? methods = null)
    {
        ArgumentNullException.ThrowIfNull(format);
        methods ??= new AnalysisMethods();
        MethodCatalog.Check(methods);
        _analysis = new Analysis(new AnalysisSettings(format, methods, AlarmLimits.Ccu));
        _leadCount = format.Leads.Count;
    }

    /// <summary>Takes the next samples, and returns the beats that they finish.</summary>
    /// <param name="leads">
    /// One array for each lead, all equally long, in millivolts if calibrated. NaN is a missing sample.
    /// The arrays are neither changed nor kept, so they may be filled again.
    /// </param>
    /// <exception cref="ArgumentException">The arrays are not one for each lead, or differ in length.</exception>
    /// <exception cref="InvalidOperationException">The analysis is finished.</exception>
    public IReadOnlyList<Beat> Add(params float[][] leads)
    {
        ArgumentNullException.ThrowIfNull(leads);
        if (leads.Length != _leadCount || leads.Any(lead => lead is null || lead.Length != leads[0].Length))
        {
            throw new ArgumentException($"Give {_leadCount} arrays of equal length, one for each lead.", nameof(leads));
        }

        return Process(new SignalChunk(leads));
    }

    /// <summary>Skips samples that every lead lacks, and returns the beats that this finishes. No interval spans a gap.</summary>
    /// <param name="missingSamples">How far later positions move on. The call takes time in proportion to it.</param>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    /// <exception cref="InvalidOperationException">The analysis is finished.</exception>
    public IReadOnlyList<Beat> AddGap(long missingSamples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(missingSamples);
        return Process(new SignalGap(missingSamples, GapReason.NotRecorded));
    }

    /// <summary>Ends the signal, and returns the beats that were still open.</summary>
    /// <exception cref="InvalidOperationException">The analysis is already finished.</exception>
    public IReadOnlyList<Beat> Finish()
    {
        var beats = Process(new EndOfSignal());
        _isFinished = true;
        return beats;
    }

    private List<Beat> Process(SignalElement element) => _isFinished
        ? throw new InvalidOperationException("This analysis is finished. Start a new one for more signal.")
        : [.. ElementSlicer.Slice(element).SelectMany(piece => _analysis.Process(piece).Beats)];
}
