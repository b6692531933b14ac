using System.Text;
using StreamEcg.Devices.Protocols;
using StreamEcg.Signal;
using static StreamEcg.Devices.Tests.Protocols.Wire;

namespace StreamEcg.Devices.Tests.Protocols;

/// <summary>Bytes worked out from the vendors' documents, so that a mistake shared by our encoder and decoder shows.</summary>
public class VendorFrameTests
{
    [Theory]
    [InlineData("A0")]
    [InlineData("41")]
    public void Cyton_counts_are_big_endian_and_a_rail_is_a_lead_off(string header)
    {
        byte[] Frame(string counter) => Hex($"{header} {counter} 00AEC3 FF513D 800000 {new string('0', 42)} C0");

        var read = Decode(Device("cyton&leads=3"), [Frame("FE"), Frame("FF"), Frame("00")]);

        Samples.AssertClose([1, 1, 1], read.Leads[0], 1e-4);
        Samples.AssertClose([-1, -1, -1], read.Leads[1], 1e-4);
        Assert.All(read.Leads[2], value => Assert.True(float.IsNaN(value)));
        Assert.True(read.Format.Leads[0].IsCalibrated);
    }

    [Fact]
    public void Olimex_counts_lie_about_mid_scale_at_250_hertz()
    {
        byte[] Frame(string counter) => Hex($"A5 5A 02 {counter} 02 BC 02 00 02 00 02 00 02 00 02 00 01");

        var read = Decode(Device("olimex&leads=2&gain=1"), [Frame("07"), Frame("08")]);

        Assert.Equal([[188, 188], [0, 0]], read.Leads);
        Assert.Equal(250, read.Format.Rate.Hertz);
        Assert.False(Device("olimex").Format.Leads[0].IsCalibrated);
    }

    [Theory]
    [InlineData("0A FA 09 00 02 9C FF 00 00 00 00 48 00 00 00 0B", new[] { -100f })]
    [InlineData("0A FA 08 00 02 9C FF 00 00 00 00 48 00 0B", new[] { -100f })]
    [InlineData("0A FA 0C 00 02 60 79 FE FF 00000000 48000000 00 0B", new[] { -100_000f })]
    [InlineData("0A FA 14 00 02 9C FF 0000 00000000 00000000 0000 00 00 48 50 78 00 00 0B", new[] { -100f })]
    [InlineData("0A FA 14 00 02 9C FF 0000 00000000 00000000 0000 00 00 48 50 78 04 00 0B", new[] { float.NaN })]
    [InlineData("0A FA 16 00 02 A0 86 01 00 00000000 00 00000000 00000000 0000 00 48 00 00 0B", new[] { 100_000f })]
    [InlineData(
        "0A FA 32 00 03 01000000 02000000 03000000 04000000 05000000 06000000 07000000 FFFFFFFF 00000000 00000000 00000000 "
        + "00000000 48 00 00 0B",
        new[] { 1f, 2, 3, 4, 5, 6, 7, -1 })]
    [InlineData("0A FA 02 00 07 01 02 00 0B", new float[0])]
    public void Protocentral_layouts_are_told_apart_by_type_and_length(string frame, float[] counts) =>
        Assert.Equal(
            counts, Decode(Device("protocentral&gain=1"), ["Initialization is done\r\n"u8.ToArray(), Hex(frame)]).Leads[0]);

    [Theory]
    [InlineData("00 08 0E", 0, 0)]
    [InlineData("F0 0A 5F", 5, 0.5508)]
    [InlineData("FC 0F FB", 15, 1.4971)]
    public void Bitalino_frames_carry_their_crc_and_scale(string frame, int sequence, float millivolts)
    {
        var frames = Frames(Device("bitalino"), new SignalChunk([[.. Enumerable.Repeat(millivolts, 24)]]));
        Assert.Equal(Hex(frame), frames[sequence]);

        Assert.Equal(millivolts, Decode(Device("bitalino"), frames).Leads[0][sequence], 1e-4);
    }

    [Fact]
    public void Bitalino_frames_grow_with_the_channels() => Assert.Equal(
        [3, 4, 6, 7, 8, 8],
        Enumerable.Range(1, 6)
            .Select(leads => Frames(Device($"bitalino&leads={leads}"), Samples.Ecg(1, leads: leads))[0].Length));

    [Fact]
    public void Raw_counts_are_little_endian_and_interleaved() =>
        Assert.Equal(
            [[1, -0.5f], [0.005f, 0]], Decode(Device("raw&fs=250&leads=2&gain=200"), [Hex("C8 00 01 00 9C FF 00 00")]).Leads);

    [Fact]
    public void Lines_drop_the_cut_first_line_and_skip_text()
    {
        var text = $"12\r\nADS1292R ready\r\n512\r\n-3.5\n!\r\n!\r\n{new string('7', 5000)}\r\nECG:7\r\n 8 ,9\r\n10";

        var read = Decode(Device("lines&fs=250"), [Encoding.ASCII.GetBytes(text)]);

        Assert.Equal([512, -3.5f, float.NaN, float.NaN, 7, 8], read.Leads[0]);
        Assert.Equal([new SignalGap(2, GapReason.LeadsOff)], read.Gaps);
    }

    [Theory]
    [InlineData("fs=192", 192)]
    [InlineData("fs=250&baud=115200", 320)]
    public void Lead_off_lines_last_as_long_as_a_full_link_takes_to_send_them(string parameters, int samples)
    {
        var read = Decode(Device($"lines&{parameters}"), Enumerable.Repeat("!\r\n"u8.ToArray(), 321));

        Assert.InRange(Assert.Single(read.Gaps).MissingSamples, samples - 1, samples);
    }

    [Theory]
    [InlineData("cyton", "73 76 63 783130363031303058 32333435363738 62")]
    [InlineData("cyton&channel=8", "73 76 63 31323334353637 783830363031303058 62")]
    [InlineData("bitalino", "FF 07 C3 09")]
    [InlineData("bitalino&leads=6&fs=100", "FF 07 83 FD")]
    [InlineData("olimex", "")]
    public async Task Start_commands_are_the_vendors(string protocol, string expected)
    {
        var (device, dialogue) = (Device(protocol), new Transcript());

        await device.Protocol.StartAsync(dialogue, device);

        Assert.Equal(Hex(expected), dialogue.Sent);
    }

    private sealed class Transcript : IDeviceDialogue
    {
        public List<byte> Sent { get; } = [];

        public Task SendAsync(byte[] command, TimeSpan pauseAfter)
        {
            Sent.AddRange(command);
            return Task.CompletedTask;
        }

        public Task<string?> ExpectAsync(string answer, TimeSpan timeout) => Task.FromResult<string?>(answer);
    }
}
