using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;

namespace StreamEcg.Devices.Protocols;

/// <summary>
/// PLUX's BITalino. A frame has no sync byte. Read as one little-endian number it holds, from the top: a counter, a CRC and
/// the digital lines, 4 bits each, then the channels in use, of which the first four have 10 bits and the others 6.
/// </summary>
internal sealed record BitalinoProtocol : WireProtocol
{
    /// <summary>The ECG sensor's data sheet: 3.3 V over a gain of 1100.</summary>
    public const double RangeMillivolts = 3;

    private const int Bits = 10;
    private const int MidScale = 1 << (Bits - 1);
    private const int HeadBits = 12;
    private const byte Version = 0x07;

    // Unlike 00, this stops a running board and does nothing to an idle one.
    private const byte Stop = 0xFF;

    // As the vendor's client waits.
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(1);

    public BitalinoProtocol()
        : base("bitalino", 115200)
    {
        (RateHz, SettableRatesHz, Channels, EcgChannel, ChannelPrefix) = (1000, [100, 1000], 6, 2, "A");
        (MillivoltsPerCount, IsCalibrated) = (RangeMillivolts / (1 << Bits), true);
    }

    public override byte[] StopCommand => [Stop];

    public override bool IsStuck(double count) => count is -MidScale or MidScale - 1;

    public override async Task StartAsync(IDeviceDialogue device, DeviceSettings settings)
    {
        await device.SendAsync(StopCommand, Settling);
        await device.SendAsync([Version], Settling);
        if (await device.ExpectAsync("BITalino", AnswerTimeout) is not null)
        {
            await device.ExpectAsync("\n", Settling);
        }

        // The rate's power of ten goes in the top two bits, and the start command carries a mask of channels.
        await device.SendAsync([(byte)(((int)Math.Round(Math.Log10(settings.Rate.Hertz)) << 6) | 3)], Settling);
        await device.SendAsync([(byte)((((1 << settings.Leads) - 1) << (settings.FirstChannel + 2)) | 1)], TimeSpan.Zero);
    }

    public override IWireDecoder CreateDecoder(DeviceSettings settings, DecodedSignal output) =>
        new Decoder(settings.Leads, output);

    public override WireEncoder CreateEncoder(DeviceSettings settings) => new Encoder(settings);

    private static int BitsOf(int place) => place < 4 ? Bits : 6;

    private static int FrameBytes(int channels) => (HeadBits + Enumerable.Range(0, channels).Sum(BitsOf) + 7) / 8;

    /// <summary>The remainder by x⁴ + x + 1 of the frame with its own CRC as zero.</summary>
    private static int Crc(ReadOnlySpan<byte> frame)
    {
        const int Polynomial = 0b10011;
        var crc = 0;
        for (var i = 0; i < frame.Length; i++)
        {
            var value = i == frame.Length - 1 ? frame[i] & 0xF0 : frame[i];
            for (var bit = 7; bit >= 0; bit--)
            {
                crc = (crc << 1) | ((value >> bit) & 1);
                crc ^= (crc >> 4) * Polynomial;
            }
        }

        return crc;
    }

    // Chance passes the CRC and the counter once in 256 frames, so six in a row are safe for years of garbage.
    private sealed class Decoder(int leads, DecodedSignal output) : FrameDecoder(output, counterModulus: 16, framesToLock: 6)
    {
        private readonly int _frameBytes = FrameBytes(leads);

        protected override int Measure(ReadOnlySpan<byte> bytes) =>
            bytes.Length < _frameBytes ? Incomplete
            : Crc(bytes[.._frameBytes]) == (bytes[_frameBytes - 1] & 0x0F) ? _frameBytes
            : Invalid;

        protected override int CounterOf(ReadOnlySpan<byte> frame) => frame[_frameBytes - 1] >> 4;

        protected override void Emit(ReadOnlySpan<byte> frame)
        {
            Span<byte> padded = stackalloc byte[sizeof(ulong)];
            frame.CopyTo(padded[^frame.Length..]);
            var rest = BinaryPrimitives.ReadUInt64LittleEndian(padded) << HeadBits;
            Span<double> counts = stackalloc double[leads];
            for (var place = 0; place < leads; rest <<= BitsOf(place++))
            {
                counts[place] = ((int)(rest >> (64 - BitsOf(place))) << (Bits - BitsOf(place))) - MidScale;
            }

            Output.Add(counts);
        }
    }

    private sealed class Encoder : WireEncoder
    {
        private int _mask;

        public Encoder(DeviceSettings settings)
            : base(settings) => (IsStreaming, _mask) = (false, ((1 << settings.Leads) - 1) << settings.FirstChannel);

        public override ReadOnlySpan<byte> Obey(byte command)
        {
            if (IsStreaming)
            {
                IsStreaming = command is not (0 or Stop);
            }
            else if (command == Version)
            {
                return "BITalino_v5.2\n"u8;
            }
            else if ((command & 3) is 1 or 2 && command >> 2 != 0)
            {
                (IsStreaming, Counter, _mask) = (true, 0, command >> 2);
            }

            return [];
        }

        protected override void WriteFrame(ReadOnlySpan<double> counts, IBufferWriter<byte> wire)
        {
            var (value, free) = ((ulong)Counter << 60, 64 - HeadBits);
            for (int channel = 0, place = 0; channel < counts.Length; channel++)
            {
                if (((_mask >> channel) & 1) == 1)
                {
                    free -= BitsOf(place);
                    value |= (ulong)((Convert(counts[channel], Bits) + MidScale) >> (Bits - BitsOf(place++))) << free;
                }
            }

            Span<byte> padded = stackalloc byte[sizeof(ulong)];
            BinaryPrimitives.WriteUInt64LittleEndian(padded, value);
            var frame = padded[^FrameBytes(BitOperations.PopCount((uint)_mask))..];
            frame[^1] |= (byte)Crc(frame);
            wire.Write(frame);
        }
    }
}
