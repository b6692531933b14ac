using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Recordings.Wfdb;

/// <summary>
/// Writes <c>NAME.dat</c> and <c>NAME.hea</c> without loss: in format 16, or 32 if the counts need it. Gaps are invalid samples.
/// </summary>
internal sealed class WfdbRecordWriter : IDisposable
{
    private const int BlockFrames = 4096;

    // A float's significand: finer steps than this at a lead's peak would add nothing.
    private const int FloatBits = 24;

    // Keeps the gain of a flat lead finite.
    private const double LeastPeak = 1e-6;

    private readonly string _path;
    private readonly SampleRate _rate;
    private readonly SampleSpool _spool;

    /// <param name="path">The record's folder and name, without an ending. WFDB allows no spaces in the name.</param>
    /// <param name="format">The rate and leads of all that will be written.</param>
    public WfdbRecordWriter(string path, SignalFormat format)
    {
        if (Path.GetFileName(path) is var name && (name.Length == 0 || name[0] == '#' || name.Any(char.IsWhiteSpace)))
        {
            throw new InputException($"'{name}' cannot name a WFDB record. Use letters, digits, hyphens and underscores.");
        }

        (_path, _rate, _spool) = (path, format.Rate, new SampleSpool(path + ".dat", format));
    }

    /// <summary>Samples per lead so far, gaps included.</summary>
    public long Position => _spool.Position;

    /// <summary>Takes a chunk or a gap; other elements have no samples and write nothing.</summary>
    public void Write(SignalElement element) => _spool.Add(element);

    /// <summary>Writes both files.</summary>
    public void Complete(DateTime? start = null, params string[] comments)
    {
        var (name, culture) = (Path.GetFileName(_path), CultureInfo.InvariantCulture);
        double[] steps = [.. _spool.Leads.Select(StepOf)];
        var bits = _spool.Leads.Zip(steps, (lead, step) => Math.Round(lead.Peak / step)).Max() > short.MaxValue ? 32 : 16;
        var (firstCounts, sums) = WriteCounts(steps, bits);

        var text = new StringBuilder().Append(culture, $"{name} {steps.Length} {_rate.Hertz} {Position}");
        text.Append(start?.ToString(" HH:mm:ss.fff dd/MM/yyyy", culture)).Append('\n');
        foreach (var (index, lead) in _spool.Leads.Select(lead => lead.Info).Index())
        {
            // wfdb-python reads an exponent only in lower case.
            text.Append(culture, $"{name}.dat {bits} {1 / steps[index]:g15}(0)/{(lead.IsCalibrated ? "mV" : "NU")} {bits} 0 ");
            text.Append(culture, $"{firstCounts[index]} {(short)sums[index]} 0 {lead.Name.ReplaceLineEndings(" ")}\n");
        }

        text.AppendJoin("", comments.Select(comment => $"# {comment.ReplaceLineEndings(" ")}\n"));
        File.WriteAllText(_path + WfdbHeader.Ending, text.ToString());
    }

    public void Dispose() => _spool.Dispose();

    private static double StepOf(SpooledLead lead) => lead.Step is { } step && lead.Peak / step < int.MaxValue
        ? step
        : Math.ScaleB(1, Math.ILogB(Math.Max(lead.Peak, LeastPeak)) + 1 - FloatBits);

    private (int[] FirstCounts, int[] Sums) WriteCounts(double[] steps, int bits)
    {
        var (leads, invalid) = (steps.Length, WfdbFormat.Of(bits, _path).InvalidCount);
        var (samples, counts) = (new float[BlockFrames * leads], new int[BlockFrames * leads]);
        var sums = new int[leads];
        int[]? firstCounts = null;
        using var file = File.Create(_path + ".dat");
        _spool.Rewind();
        while (_spool.Read(samples) is > 0 and var length)
        {
            for (var i = 0; i < length; i++)
            {
                counts[i] = float.IsNaN(samples[i]) ? invalid : (int)Math.Round(samples[i] / steps[i % leads]);
                sums[i % leads] += counts[i];
            }

            firstCounts ??= counts[..leads];

            // .NET runs on little-endian machines, whose memory is already in the order of formats 16 and 32.
            file.Write(bits == 32
                ? MemoryMarshal.AsBytes(counts.AsSpan(0, length))
                : MemoryMarshal.AsBytes(Array.ConvertAll(counts, count => (short)count).AsSpan(0, length)));
        }

        return (firstCounts ?? new int[leads], sums);
    }
}
