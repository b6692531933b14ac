using System.Buffers;
using System.Globalization;
using System.Text;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Protocols;

/// <summary>
/// One line of text for each sample, as Arduino sketches print for the serial plotter; <c>!</c> when the leads are off.
/// </summary>
internal sealed record LinesProtocol : WireProtocol
{
    public LinesProtocol()
        : base("lines", 9600) => (Channels, MaxStart) = (SignalFormat.MaxLeads, SlowSketchStart);

    public override IWireDecoder CreateDecoder(DeviceSettings settings, DecodedSignal output) => new Decoder(settings, output);

    public override WireEncoder CreateEncoder(DeviceSettings settings) => new Encoder(settings);

    private sealed class Decoder(DeviceSettings settings, DecodedSignal output) : IWireDecoder
    {
        private const int MaxLineBytes = 512;
        private const double MaxCount = 1e10;

        // Start, eight data and stop.
        private const double BitsPerByte = 10;
        private const double FullLinkTolerance = 0.03;

        // SparkFun's sketch prints three digits, CR and LF.
        private const double UsualLineBytes = 5;

        private readonly byte[] _line = new byte[MaxLineBytes];
        private readonly double _linkBytesPerSample = settings.Baud / BitsPerByte / settings.Rate.Hertz;
        private long _length;
        private bool _sawLineEnd;
        private double _owedGap;

        public void Decode(ReadOnlySpan<byte> bytes)
        {
            foreach (var value in bytes)
            {
                if (value is not ((byte)'\n' or (byte)'\r'))
                {
                    _line[Math.Min(_length++, MaxLineBytes - 1)] = value;
                    continue;
                }

                // The first line may have lost its beginning.
                if (_sawLineEnd && _length > 0 && (_length >= MaxLineBytes || !TryRead(_line.AsSpan(0, (int)_length))))
                {
                    output.SkippedBytes += _length;
                }

                (_length, _sawLineEnd) = (0, true);
            }
        }

        public void Flush()
        {
        }

        private bool TryRead(ReadOnlySpan<byte> line)
        {
            if (line.Trim(" \t"u8) is [(byte)'!'])
            {
                // Where the link is full it sets the pace, and the three bytes of this line take less than a sample's time.
                var isLinkFull = Math.Abs((_linkBytesPerSample / UsualLineBytes) - 1) < FullLinkTolerance;
                _owedGap += isLinkFull ? "!\r\n".Length / _linkBytesPerSample : 1;
                output.AddGap((long)_owedGap, GapReason.LeadsOff);
                _owedGap %= 1;
                return true;
            }

            Span<double> counts = stackalloc double[settings.FirstChannel + settings.Leads];
            var found = 0;
            foreach (var range in line.SplitAny(",; \t"u8))
            {
                // The serial plotter allows a label, as in "ECG:512".
                var field = line[range][(line[range].LastIndexOf((byte)':') + 1)..];
                if (field.IsEmpty || found == counts.Length)
                {
                    continue;
                }

                if (!double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out counts[found])
                    || Math.Abs(counts[found++]) > MaxCount)
                {
                    return false;
                }
            }

            if (found == counts.Length)
            {
                output.Add(counts[settings.FirstChannel..]);
            }

            return found == counts.Length;
        }
    }

    private sealed class Encoder(DeviceSettings settings) : WireEncoder(settings)
    {
        protected override void WriteFrame(ReadOnlySpan<double> counts, IBufferWriter<byte> wire)
        {
            var values = counts[..(Settings.FirstChannel + Settings.Leads)].ToArray();
            var line = values.Skip(Settings.FirstChannel).All(double.IsNaN)
                ? "!"
                : string.Join(',', values.Select(value => (value + 0).ToString(CultureInfo.InvariantCulture)));

            // A host drops what comes before the first line end.
            Encoding.ASCII.GetBytes($"{(Counter == 0 ? "\r\n" : "")}{line}\r\n", wire);
        }
    }
}
