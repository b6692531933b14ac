namespace StreamEcg.Storage.Waveforms;

/// <summary>Consecutive samples of every lead of one run, exactly as the analysis took them in.</summary>
internal sealed record WaveformBlock(long FirstSample, float[][] Leads)
{
    public long EndSample => FirstSample + Leads[0].Length;

    /// <summary>The part in a range that overlaps the block.</summary>
    public WaveformBlock Within(long firstSample, long endSample)
    {
        var from = (int)(Math.Max(firstSample, FirstSample) - FirstSample);
        var to = (int)(Math.Min(endSample, EndSample) - FirstSample);
        return to - from == Leads[0].Length
            ? this
            : new WaveformBlock(FirstSample + from, [.. Leads.Select(lead => lead[from..to])]);
    }
}
