using System.Runtime.InteropServices;
using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Tests.Recordings;

public sealed class WfdbTests : IDisposable
{
    private const float Missing = float.NaN;

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(8, "01 FD 05", new[] { 1f, -2, 3 })]
    [InlineData(16, "0100 FEFF 0080", new[] { 1, -2, Missing })]
    [InlineData(24, "010000 FEFFFF 000080", new[] { 1, -2, Missing })]
    [InlineData(32, "01000000 FEFFFFFF 00000080", new[] { 1, -2, Missing })]
    [InlineData(61, "0001 FFFE 8000", new[] { 1, -2, Missing })]
    [InlineData(80, "81 7E 00", new[] { 1, -2, Missing })]
    [InlineData(160, "0180 FE7F 0000", new[] { 1, -2, Missing })]
    [InlineData(212, "01F0FE 0008", new[] { 1, -2, Missing })]
    [InlineData(310, "0200 FC87", new[] { 1, -2, Missing })]
    [InlineData(311, "01F80F20", new[] { 1, -2, Missing })]
    public void Every_format_is_unpacked_with_its_invalid_value(int format, string bytes, float[] expected)
    {
        File.WriteAllBytes(_folder.PathOf("r.dat"), Protocols.Wire.Hex(bytes));

        Assert.Equal(expected, Read($"r 1 250\nr.dat {format} 1").Leads[0]);
    }

    [Theory]
    [InlineData("r 1 250 2 25:61:00 31/31/0000\r\n# note\r\nR.DAT 16 200(100)/mV 12 0 0 0 0 II", 0.5, true)]
    [InlineData("r 1 250/1000(0) 2\nr.dat 16 2/uV 12 100", 0.05, true)]
    [InlineData("r 1 250 2\nr.dat 16 -200", -1, true)]
    [InlineData("r 1 250 2\nr.dat 16 100/adu", 2, false)]
    [InlineData("r 1 250 2\nr.dat 16 0", 1, false)]
    [InlineData("r 1\nr.dat 16", 1, false)]
    public void Gain_baseline_and_unit_give_millivolts(string header, float expected, bool isCalibrated)
    {
        Counts("r", 200, 200);

        var read = Read(header);

        Assert.Equal(
            (expected, isCalibrated, 250), (read.Leads[0][0], read.Format.Leads[0].IsCalibrated, read.Format.Rate.Hertz));
    }

    [Fact]
    public void Segments_are_joined_by_lead_name_with_gaps_between()
    {
        Header("layout", "layout 3 250 0\n~ 0 1/mV 16 0 0 0 0 II\n~ 0 1/mV 16 0 0 0 0 V\n~ 0 1/mmHg 16 0 0 0 0 ABP");
        Header("a", "a 2 250 2\na.dat 16 1 16 0 0 0 0 V\na.dat 16 2 16 0 0 0 0 II");
        Header("b", "b 1 250 1\nb.dat 16 1/mmHg 16 0 0 0 0 ABP");
        Header("c", "c 1 250 1\nc.dat 16 1 16 0 0 0 0 II");
        Counts("a", 1, 2, 3, 4);
        Counts("c", 7);

        var read = Read("r/5 3 250 6\nlayout 0\na 2\n~ 2\nb 1\nc 1");

        Assert.Equal([[1, 2, Missing, Missing, Missing, 7], [1, 3, Missing, Missing, Missing, Missing]], read.Leads);
        Assert.Equal([new SignalGap(3, GapReason.NotRecorded)], read.Gaps);
    }

    [Fact]
    public void Frames_too_slow_to_analyse_give_all_their_samples()
    {
        Counts("r", 1, 2, 3, 4, 99, 5, 6, 7, 8, 99);

        var read = Read("r 2 62.4725\nr.dat 16x4 1 16 0 0 0 0 II\nr.dat 16 1 16 0 0 0 0 Resp");

        Assert.Equal(249.89, read.Format.Rate.Hertz);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], Assert.Single(read.Leads));
    }

    [Fact]
    public void A_wrong_checksum_is_a_warning()
    {
        Counts("r", 1, 2);

        Assert.Empty(Read("r 1 250 2\nr.dat 16 1 16 0 1 3 0 II").Warnings);
        Assert.Contains("checksum", Assert.Single(Read("r 1 250 2\nr.dat 16 1 16 0 1 4 0 II").Warnings));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("<html>Not found</html>", "not a WFDB header")]
    [InlineData("r 2 250 2\nr.dat 16", "announces 2 signals but describes 1")]
    [InlineData("r 1 250 3\nr.dat 16", "truncated")]
    [InlineData("r 1 250\nr.dat 16+999999999999", "truncated")]
    [InlineData("r 1 250 2\nother.dat 16", "other.dat, which is missing")]
    [InlineData("r 1 250 2\nr.dat 516", "FLAC")]
    [InlineData("r 1 250 2\nr.dat 17", "format 17")]
    [InlineData("r 1 0 2\nr.dat 16", "0 Hz")]
    [InlineData("r 1 NaN 2\nr.dat 16", "sample rate")]
    [InlineData("r 1 250 -2\nr.dat 16", "number of samples")]
    [InlineData("r 1 250 999999999999999999\nr.dat 16", "more than a year")]
    [InlineData("r 2000000000 250 2\nr.dat 16", "number of signals")]
    [InlineData("r 1 250 2\nr.dat 16x2000000000", "samples per frame")]
    [InlineData("r 1 250 2\nr.dat 16:2000000000", "skew")]
    [InlineData("r/1 1 250 2\nr 2", "cannot be a segment")]
    [InlineData("r/2 1 250\ngood 2\n~ 999999999999999", "more than a year")]
    [InlineData("r/2 1 250\ngood 2\n~ 999999999", "more than 7 days")]
    [InlineData("r/2 1 250\ngood 2\nabsent 2", "absent.hea, which is missing")]
    public void A_broken_record_is_refused_when_it_is_opened(string header, string message)
    {
        Counts("r", 1, 2);
        Header("good", "good 1 250 2\nr.dat 16");
        Header("r", header);

        Assert.Contains(message,
            Assert.Throws<InputException>(() => RecordingFiles.Open(_folder.PathOf("r"), RecordingOptions.AllLeads)).Message);
    }

    [Fact]
    public void A_record_is_found_by_its_name_header_or_signal_file()
    {
        Counts("r", 1, 2);
        File.WriteAllText(_folder.PathOf("r.HEA"), "r 1 250 2\nr.dat 16 1");

        Assert.All(["r", "r.HEA", "r.dat"], name => Assert.Equal([1, 2], Samples.Read(_folder.PathOf(name)).Leads[0]));
    }

    [Fact]
    public void Annotations_have_the_bytes_of_the_format_and_come_back()
    {
        WfdbAnnotation[] marks =
            [new(18, '+', "(VT"), new(77, 'N'), new(70_077, 'V') { Channel = 1 }, new(5_000_000_000, '"', "é")];
        using (var writer = new WfdbAnnotationWriter(File.Create(_folder.PathOf("r.atr"))))
        {
            Array.ForEach(marks, writer.Write);
        }

        Assert.Equal(Protocols.Wire.Hex("1270 03FC 28565400 3B04 00EC 0100 7011 0014 01F8"),
            File.ReadAllBytes(_folder.PathOf("r.atr"))[..20]);
        Assert.Equal(marks, WfdbAnnotations.Read(_folder.PathOf("r.atr")));
    }

    public void Dispose() => _folder.Dispose();

    private void Counts(string name, params short[] counts) =>
        File.WriteAllBytes(_folder.PathOf($"{name}.dat"), MemoryMarshal.AsBytes(counts.AsSpan()));

    private void Header(string name, string text) => File.WriteAllText(_folder.PathOf($"{name}.hea"), text);

    private Samples Read(string header)
    {
        Header("r", header);
        return Samples.Read(_folder.PathOf("r"));
    }
}
