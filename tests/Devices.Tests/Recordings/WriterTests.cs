using System.Runtime.InteropServices;
using System.Text;
using StreamEcg.Devices.Recordings.Edf;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Tests.Recordings;

public sealed class WriterTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(1, 16)]
    [InlineData(500, 32)]
    [InlineData(0.0625, 32)]
    public void A_wfdb_record_comes_back_whatever_its_later_samples_need(float laterScale, int format)
    {
        var (signal, elements) = Signal(513.625, laterScale);
        using (var writer = new WfdbRecordWriter(_folder.PathOf("r"), signal.Format))
        {
            elements.ForEach(writer.Write);
            writer.Complete(new DateTime(2024, 3, 1), "two\nlines");
        }

        var read = Samples.Read(_folder.PathOf("r"), chunkSamples: 777);

        Assert.Contains($"r.dat {format} ", File.ReadAllText(_folder.PathOf("r.hea")));
        AssertSame(signal, read, 1e-6 * Math.Max(1, laterScale * 10));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData(0.001f, null)]
    [InlineData(10, 1e-9)]
    public void A_wfdb_record_loses_nothing_of_a_tiny_signal_or_one_with_very_fine_steps(float scale, double? resolution)
    {
        var samples = Array.ConvertAll(Samples.Ecg(1000).Leads[0], value => value * scale);
        var format = new SignalFormat(new SampleRate(360), [new("II") { Resolution = resolution }]);
        using (var writer = new WfdbRecordWriter(_folder.PathOf("r"), format))
        {
            writer.Write(new SignalChunk([samples]));
            writer.Complete();
        }

        Samples.AssertClose(samples, Samples.Read(_folder.PathOf("r")).Leads[0], 1e-6 * scale);
    }

    [Fact]
    public void An_edf_file_keeps_to_its_digital_range_and_annotates_its_filling()
    {
        const int HeaderBytes = 3 * EdfHeader.PartBytes;
        using (var writer = new EdfWriter(_folder.PathOf("r.edf"), new SignalFormat(new SampleRate(100), [new("II")])))
        {
            writer.Write(new SignalChunk([[-2, 2]]));
            writer.Complete();
        }

        var bytes = File.ReadAllBytes(_folder.PathOf("r.edf"));

        Assert.Equal([-32766, 32766, -32767], MemoryMarshal.Cast<byte, short>(bytes.AsSpan(HeaderBytes, 6)).ToArray());
        Assert.Contains("+0.02\u00150.98\u0014Signal missing", Encoding.ASCII.GetString(bytes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(360, 1, 1e-6)]
    [InlineData(513.625, 0.0625, 2e-5)]
    [InlineData(249.89, 500, 0.01)]
    public void An_edf_file_comes_back_with_its_annotations(double hertz, float laterScale, double tolerance)
    {
        var (signal, elements) = Signal(hertz, laterScale);
        using (var writer = new EdfWriter(_folder.PathOf("r.edf"), signal.Format))
        {
            elements.ForEach(writer.Write);
            writer.Annotate(12.5, "vt\u0014é", 3);
            writer.Complete(new DateTime(2024, 3, 1));
        }

        var read = Samples.Read(_folder.PathOf("r.edf"));

        var length = signal.Leads[0].Length;
        AssertSame(signal, read with { Leads = [.. read.Leads.Select(lead => lead[..length])] }, tolerance);
        Assert.All(read.Leads[0][length..], value => Assert.True(float.IsNaN(value)));
        Assert.Contains("+12.5\u00153\u0014vt é\u0014\0", File.ReadAllText(_folder.PathOf("r.edf"), Encoding.UTF8),
            StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(_folder.Root));
    }

    public void Dispose() => _folder.Dispose();

    private static (Samples Whole, List<SignalElement> Elements) Signal(double hertz, float laterScale)
    {
        var format =
            new SignalFormat(new SampleRate(hertz), [new("II") { Resolution = 0.001 }, new("V1", false) { Resolution = 0.001 }]);
        var ecg = Samples.Ecg(9000, hertz, leads: 2);
        ecg.Leads[1][5] = float.NaN;
        var later = new SignalChunk([.. ecg.Leads.Select(lead => Array.ConvertAll(lead, value => value * laterScale))]);
        List<SignalElement> elements = [ecg, new SignalGap(5000, GapReason.LostFrames), new Relearn(), later];
        return (Samples.Of(format, elements), elements);
    }

    private static void AssertSame(Samples written, Samples read, double tolerance)
    {
        Assert.Equal(written.Format.Rate.Hertz, read.Format.Rate.Hertz, 1e-6);
        Assert.Equal([true, false], read.Format.Leads.Select(lead => lead.IsCalibrated));
        Assert.All(written.Leads.Index(), lead => Samples.AssertClose(lead.Item, read.Leads[lead.Index], tolerance));
        Assert.Equal(new SignalGap(5000, GapReason.NotRecorded), read.Gaps[0]);
    }
}
