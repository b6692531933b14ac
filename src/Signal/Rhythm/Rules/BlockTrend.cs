using MathNet.Numerics.Statistics;
using static StreamEcg.Signal.Rhythm.Tuning.RepolarisationTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>A slow measurement: its median in each block of beats, and the patient's baseline from the first blocks.</summary>
/// <param name="widestSpread">A block whose quartiles lie further apart than this is noise, or a mixture of beats.</param>
internal sealed class BlockTrend(float widestSpread)
{
    private readonly float[] _values = new float[MostValues];
    private readonly float[] _firstBlocks = new float[BaselineBlocks];
    private int _valueCount;
    private int _blockCount;

    /// <summary>Of the latest block; null if that had too few beats, or they disagreed.</summary>
    public float? Level { get; private set; }

    /// <summary>Null until it has been learned or recalled.</summary>
    public float? Baseline { get; set; }

    public void Add(float value)
    {
        if (_valueCount < MostValues)
        {
            _values[_valueCount++] = value;
        }
    }

    /// <param name="mayLearn">Whether the block may count toward the baseline.</param>
    public void CloseBlock(bool mayLearn)
    {
        var values = _values.AsSpan(0, _valueCount);
        values.Sort();
        var isSound = values.Length >= FewestValues
            && values[^(1 + (values.Length / 4))] - values[values.Length / 4] <= widestSpread;
        Level = isSound ? (values[values.Length / 2] + values[(values.Length - 1) / 2]) / 2 : null;
        _valueCount = 0;
        if (mayLearn && Baseline is null && Level is { } level)
        {
            _firstBlocks[_blockCount++] = level;
            Baseline = _blockCount == BaselineBlocks ? ArrayStatistics.MedianInplace(_firstBlocks) : null;
        }
    }

    public void Relearn() => (_valueCount, _blockCount, Level, Baseline) = (0, 0, null, null);
}
