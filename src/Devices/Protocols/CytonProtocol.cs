using System.Buffers;
using System.Text;

namespace StreamEcg.Devices.Protocols;

/// <summary>
/// The OpenBCI Cyton, after its data format and SDK pages: header, counter, eight 24-bit channels, auxiliary bytes, footer.
/// </summary>
internal sealed record CytonProtocol : WireProtocol
{
    private const int FrameBytes = 33;
    private const int FirstChannelAt = 2;
    private const byte Header = 0xA0;
    private const byte HeaderWithoutDongle = 0x41;
    private const byte Footer = 0xC0;
    private const int Bits = 24;
    private const int Rail = (1 << (Bits - 1)) - 1;
    private const double ReferenceMillivolts = 4500;
    private const int Gain = 24;
    private const string EndOfAnswer = "$$$";

    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ResetTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromMilliseconds(200);

    // The first firmware, which does not name itself, needs over 10 ms between characters.
    private static readonly TimeSpan SlowTyping = TimeSpan.FromMilliseconds(12);

    public CytonProtocol()
        : base("cyton", 115200) =>
        (RateHz, Channels, MillivoltsPerCount, IsCalibrated) = (250, 8, ReferenceMillivolts / Gain / Rail, true);

    public override byte[] StopCommand => [(byte)'s'];

    // A channel that is switched off reads 0.
    public override bool IsStuck(double count) => count == 0;

    public override async Task StartAsync(IDeviceDialogue device, DeviceSettings settings)
    {
        await device.SendAsync(StopCommand, Settling);
        await device.SendAsync([(byte)'v'], TimeSpan.Zero);
        var banner = await device.ExpectAsync(EndOfAnswer, ResetTimeout);
        var pause = banner is null || banner.Contains("Firmware", StringComparison.Ordinal) ? TimeSpan.Zero : SlowTyping;

        // Eight channels even with a Daisy. Those in use get gain 24, bias on and SRB2 off; the others would spoil the bias.
        await device.SendAsync([(byte)'c'], Settling);
        for (var channel = 0; channel < Channels; channel++)
        {
            var isUsed = channel >= settings.FirstChannel && channel < settings.FirstChannel + settings.Leads;
            foreach (var letter in isUsed ? $"x{channel + 1}060100X" : $"{channel + 1}")
            {
                await device.SendAsync([(byte)letter], isUsed ? pause : SlowTyping);
            }

            if (isUsed && banner is not null)
            {
                await device.ExpectAsync(EndOfAnswer, AnswerTimeout);
            }
        }

        await device.SendAsync([(byte)'b'], TimeSpan.Zero);
    }

    public override IWireDecoder CreateDecoder(DeviceSettings settings, DecodedSignal output) => new Decoder(settings, output);

    public override WireEncoder CreateEncoder(DeviceSettings settings) => new Encoder(settings);

    private sealed class Decoder(DeviceSettings settings, DecodedSignal output)
        : FrameDecoder(output, counterModulus: 256, framesToLock: 3)
    {
        protected override int Measure(ReadOnlySpan<byte> bytes) =>
            bytes is [not (Header or HeaderWithoutDongle), ..] ? Invalid
            : bytes.Length < FrameBytes ? Incomplete
            : (bytes[FrameBytes - 1] & 0xF0) == Footer ? FrameBytes
            : Invalid;

        protected override int CounterOf(ReadOnlySpan<byte> frame) => frame[1];

        protected override void Emit(ReadOnlySpan<byte> frame)
        {
            Span<double> counts = stackalloc double[settings.Leads];
            for (var lead = 0; lead < counts.Length; lead++)
            {
                var bytes = frame[(FirstChannelAt + (3 * (settings.FirstChannel + lead)))..];
                var count = ((sbyte)bytes[0] << 16) | (bytes[1] << 8) | bytes[2];

                // No heart reaches a rail of 187 mV; an open input does.
                counts[lead] = Math.Abs(count) >= Rail ? double.NaN : count;
            }

            Output.Add(counts);
        }
    }

    private sealed class Encoder : WireEncoder
    {
        private bool _inChannelCommand;

        public Encoder(DeviceSettings settings)
            : base(settings) => IsStreaming = false;

        public override ReadOnlySpan<byte> Obey(byte command)
        {
            var letter = (char)command;
            if (_inChannelCommand || letter == 'x')
            {
                _inChannelCommand = letter != 'X';
                return _inChannelCommand || IsStreaming ? [] : Encoding.ASCII.GetBytes($"Success: channel set{EndOfAnswer}");
            }

            IsStreaming = letter == 'b' || (IsStreaming && letter is not ('s' or 'v'));
            return letter == 'v' ? Encoding.ASCII.GetBytes($"Simulated Cyton\nFirmware: v3\n{EndOfAnswer}") : [];
        }

        protected override void WriteFrame(ReadOnlySpan<double> counts, IBufferWriter<byte> wire)
        {
            Span<byte> frame = stackalloc byte[FrameBytes];
            (frame[0], frame[1], frame[^1]) = (Header, (byte)Counter, Footer);
            for (int channel = 0, at = FirstChannelAt; channel < counts.Length; channel++, at += 3)
            {
                var count = Convert(counts[channel], Bits);
                (frame[at], frame[at + 1], frame[at + 2]) = ((byte)(count >> 16), (byte)(count >> 8), (byte)count);
            }

            wire.Write(frame);
        }
    }
}
