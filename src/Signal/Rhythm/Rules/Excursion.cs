using static StreamEcg.Signal.Rhythm.Tuning.RepolarisationTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>Since when a trend has been past its limit. A few blocks that cannot be measured do not interrupt it.</summary>
internal sealed class Excursion(int toleratedBlocks)
{
    private int _blocksWithin;
    private int _blocksUnmeasured;
    private long _samplesPast;

    public long? Onset { get; private set; }

    /// <summary>The end of the latest block that was past the limit.</summary>
    public long Until { get; private set; }

    /// <param name="isPast">Null if the block could not be measured.</param>
    /// <param name="from">The start of the block.</param>
    /// <param name="to">Its end.</param>
    public void Add(bool? isPast, long from, long to)
    {
        _blocksUnmeasured = isPast is null ? _blocksUnmeasured + 1 : 0;
        _blocksWithin = isPast == true ? 0 : isPast == false ? _blocksWithin + 1 : _blocksWithin;
        if (isPast == true)
        {
            _samplesPast = (Onset is null ? 0 : _samplesPast) + to - from;
            (Onset, Until) = (Onset ?? from, to);
        }
        else if (_blocksWithin > toleratedBlocks || _blocksUnmeasured > LongestUnmeasuredBlocks)
        {
            Onset = null;
        }
    }

    /// <summary>The excursion, if it has been measured past the limit for so long.</summary>
    public Finding? Lasting(long samples) => Onset is { } onset && _samplesPast >= samples ? new Finding(onset, Until) : null;

    public void Forget() => Onset = null;
}
