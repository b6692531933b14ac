using System.Runtime.InteropServices;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Recordings.Common;

/// <summary>
/// Holds a signal in a scratch file until it has ended, because a writer must know each lead's range and step before it can
/// turn samples into counts.
/// </summary>
internal sealed class SampleSpool(string path, SignalFormat format) : IDisposable
{
    private const int BlockFrames = 4096;

    private readonly FileStream _scratch = File.Create(path + ".part", 1 << 16, FileOptions.DeleteOnClose);
    private readonly float[] _block = new float[BlockFrames * format.Leads.Count];
    private readonly SpooledLead[] _leads = [.. format.Leads.Select(lead => new SpooledLead(lead, Peak: 0, IsOnSteps: true))];

    /// <summary>Samples per lead so far, gaps included.</summary>
    public long Position { get; private set; }

    public IReadOnlyList<SpooledLead> Leads => _leads;

    /// <summary>Adds a chunk or a gap; other elements have no samples and add nothing.</summary>
    public void Add(SignalElement element)
    {
        for (long start = 0; start < element.SampleCount; start += BlockFrames)
        {
            var frames = (int)Math.Min(BlockFrames, element.SampleCount - start);
            var block = _block.AsSpan(0, frames * _leads.Length);
            block.Fill(float.NaN);
            for (var lead = 0; element is SignalChunk chunk && lead < _leads.Length; lead++)
            {
                Interleave(lead, chunk.Leads[lead].AsSpan((int)start, frames));
            }

            _scratch.Write(MemoryMarshal.AsBytes(block));
        }

        Position += element.SampleCount;
    }

    public void Rewind() => _scratch.Position = 0;

    /// <summary>Reads on, one sample of each lead in turn. What is missing or past the end is NaN.</summary>
    /// <returns>How many of the samples lie before the end.</returns>
    public int Read(Span<float> frames)
    {
        var bytes = MemoryMarshal.AsBytes(frames);
        var count = _scratch.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / sizeof(float);
        frames[count..].Fill(float.NaN);
        return count;
    }

    public void Dispose() => _scratch.Dispose();

    private void Interleave(int lead, ReadOnlySpan<float> samples)
    {
        var (info, peak, isOnSteps) = _leads[lead];
        for (var i = 0; i < samples.Length; i++)
        {
            if (float.IsFinite(samples[i]))
            {
                _block[(i * _leads.Length) + lead] = samples[i];
                peak = Math.Max(peak, Math.Abs(samples[i]));
            }
        }

        _leads[lead] = new SpooledLead(info, peak, isOnSteps && info.IsOnSteps(samples));
    }
}

/// <summary>A lead with its largest magnitude, and whether all its samples kept to its stated resolution.</summary>
internal readonly record struct SpooledLead(LeadInfo Info, double Peak, bool IsOnSteps)
{
    /// <summary>The converter's step, if it is known and was kept to.</summary>
    public double? Step => IsOnSteps && Info.Resolution is { } step and not 0 ? Math.Abs(step) : null;
}
