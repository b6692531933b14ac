using System.Buffers;
using System.Buffers.Binary;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Protocols;

/// <summary>
/// ProtoCentral's boards, after the vendor's sketches and viewer: two start bytes, payload length, type, payload, ending.
/// Boards share types, so type and length together tell the layout. Frames have no counter.
/// </summary>
internal sealed record ProtocentralProtocol : WireProtocol
{
    private const int PayloadAt = 5;
    private const byte Ending = 0x0B;
    private const int HealthyPi4PayloadBytes = 20;
    private const int LeadStatusAt = 19;
    private const int LeadOffBits = 0x1F;

    // The ADS1292R's top 16 of 24 bits, at gain 12 with a 2.42 V reference. The firmware's DC filter drops two more bits.
    private const double NominalMillivoltsPerCount = 2420.0 / 12 / (1 << 15) * 4;

    // As the firmware sets each converter. Only boards with a MAX30001 or MAX30003 send 32-bit samples.
    private const double Ads1292RateHz = 125;
    private const double Max3000xRateHz = 128;

    public ProtocentralProtocol()
        : base("protocentral", 57600) =>
        (RateHz, MillivoltsPerCount, MaxStart) = (Ads1292RateHz, NominalMillivoltsPerCount, SlowSketchStart);

    // The firmware sends 0 for a lead that is off.
    public override bool IsStuck(double count) => count is 0 or short.MinValue or short.MaxValue;

    public override IWireDecoder CreateDecoder(DeviceSettings settings, DecodedSignal output) => new Decoder(output);

    public override WireEncoder CreateEncoder(DeviceSettings settings) => new Encoder(settings);

    private static (int Samples, int SampleBytes) LayoutOf(ReadOnlySpan<byte> frame) => (Type: frame[4], Length: frame[2]) switch
    {
        (2, 8 or 9 or HealthyPi4PayloadBytes) => (1, sizeof(short)),

        // The MAX30003, and the HealthyPi 5 singly and in batches.
        (2, 12 or 22) => (1, sizeof(int)),
        (3, 50) => (8, sizeof(int)),
        _ => (0, 0),
    };

    private sealed class Decoder(DecodedSignal output) : FrameDecoder(output, counterModulus: 1, framesToLock: 1)
    {
        protected override int Measure(ReadOnlySpan<byte> bytes) => bytes switch
        {
            { Length: < PayloadAt } => Incomplete,
            not [0x0A, 0xFA, <= MaxFrameBytes - PayloadAt - 2, 0, ..] => Invalid,
            _ => bytes[Math.Min(bytes.Length, PayloadAt + bytes[2])..] switch
            {
                [Ending, ..] => PayloadAt + bytes[2] + 1,
                [0, Ending, ..] => PayloadAt + bytes[2] + 2,
                [] or [0] => Incomplete,
                _ => Invalid,
            },
        };

        protected override int SamplesIn(ReadOnlySpan<byte> frame) => LayoutOf(frame).Samples;

        protected override void Emit(ReadOnlySpan<byte> frame)
        {
            var (samples, width) = LayoutOf(frame);
            Output.BoardRateHz ??= samples == 0 ? null : width == sizeof(int) ? Max3000xRateHz : Ads1292RateHz;
            if (frame[2] == HealthyPi4PayloadBytes && (frame[PayloadAt + LeadStatusAt] & LeadOffBits) != 0)
            {
                Output.AddGap(samples, GapReason.LeadsOff);
                return;
            }

            for (var sample = 0; sample < samples; sample++)
            {
                var bytes = frame[(PayloadAt + (sample * width))..];
                var count = width == sizeof(short)
                    ? BinaryPrimitives.ReadInt16LittleEndian(bytes)
                    : BinaryPrimitives.ReadInt32LittleEndian(bytes);
                Output.Add([count]);
            }
        }
    }

    /// <summary>Plays the ADS1292R shield.</summary>
    private sealed class Encoder(DeviceSettings settings) : WireEncoder(settings)
    {
        protected override void WriteFrame(ReadOnlySpan<double> counts, IBufferWriter<byte> wire)
        {
            var count = double.IsNaN(counts[0]) ? 0 : Convert(counts[0], 16);
            wire.Write<byte>([0x0A, 0xFA, 9, 0, 2, (byte)count, (byte)(count >> 8), 0, 0, 0, 0, 0, 0, 0, 0, Ending]);
        }
    }
}
