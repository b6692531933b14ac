using System.Text;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Recordings.Text;

/// <summary>A table of samples in text. It is read twice: the rate and the gaps follow from the whole time column.</summary>
internal sealed class TextRecording : BlockRecording
{
    // A few bad cells are accidents. More mean that the file is not understood.
    private const int ToleratedBadCells = 20;
    private const double ToleratedBadShare = 0.01;

    private readonly FileStream _file;
    private readonly (double Zero, double Scale)[] _scales;
    private readonly TextTiming _timing;
    private readonly SampleRows _reader;
    private readonly long _rows;
    private readonly bool _startsCut;
    private long _row;
    private int _nextGap;

    public TextRecording(string path, FileStream file, RecordingOptions options)
        : base(path)
    {
        _file = file;
        var encoding = TextEncodings.Detect(path, file);
        file.Position = 0;
        using var head = new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: false, leaveOpen: true);
        var layout = TextLayout.Detect(path, head);
        var leads = Choose(layout, options);
        if (layout is { Axis: null, RateHz: null } && options.RateHz is null)
        {
            // Fails now, before a long file is read to no purpose.
            TextTiming.Settle(path, layout, null, 0, null, Warn);
        }

        (_rows, var times) = Survey(encoding, layout, leads);
        _timing = TextTiming.Settle(path, layout, times, _rows, options.RateHz, Warn);
        var millivolts = Array.ConvertAll(leads, lead => VoltageUnits.MillivoltsPer(lead.Channel.Unit, options));
        _scales = [.. leads.Select((lead, index) => (lead.Zero, lead.Step * (millivolts[index] ?? 1)))];
        Format = new SignalFormat(
            StatedRate(_timing.RateHz, options),
            [
                .. leads.Select((lead, index) => new LeadInfo(lead.Channel.Name, millivolts[index] is not null)
                {
                    Resolution = lead.Column.Resolution * _scales[index].Scale,
                }),
            ]);
        LengthSamples = _rows + _timing.Gaps.Sum(gap => gap.Samples);
        CheckLength(LengthSamples.Value, Format.Rate);
        if (_timing.Gaps is [var first, ..])
        {
            CheckGap(_timing.Gaps.Max(gap => gap.Samples));
            var seconds = Format.Rate.ToSeconds(first.Row);
            Warn($"Rows are missing in {_timing.Gaps.Count} place(s), first after {seconds:0.###} s; they are gaps.");
        }

        _startsCut = layout.LinesAbove == 0 && leads[0].Column.StartsCut;
        _reader = new SampleRows(path, file, encoding, layout, Array.ConvertAll(leads, lead => lead.Column));
    }

    public override SignalFormat Format { get; }

    public override long? LengthSamples { get; }

    public override double Progress => (double)_row / _rows;

    public override void Dispose()
    {
        _reader.Dispose();
        _file.Dispose();
    }

    protected override SignalElement? ReadBlock()
    {
        var (gapRow, gapSamples) = _nextGap < _timing.Gaps.Count ? _timing.Gaps[_nextGap] : (_rows, 0);
        if (_row == gapRow)
        {
            _nextGap++;
            return _row == _rows ? null : new SignalGap(gapSamples, GapReason.NotRecorded);
        }

        var length = (int)Math.Min(IRecording.DefaultChunkSamples, gapRow - _row);
        var samples = Array.ConvertAll(_scales, _ => new float[length]);
        for (var i = 0; i < length; i++)
        {
            var values = _reader.MoveNext()
                ? _reader.Values
                : throw new InputException($"{FilePath} became shorter while it was read.");
            for (var lead = 0; lead < samples.Length; lead++)
            {
                samples[lead][i] = double.IsNaN(values[lead])
                    ? float.NaN
                    : (float)((values[lead] - _scales[lead].Zero) * _scales[lead].Scale);
            }
        }

        if (_row == 0 && _startsCut)
        {
            samples[0][0] = length > 1 ? samples[0][1] : float.NaN;
        }

        _row += length;
        return new SignalChunk(samples);
    }

    private NamedColumn[] Choose(TextLayout layout, RecordingOptions options)
    {
        var signals = layout.Signals;
        if (signals.Count == 0)
        {
            throw new InputException(
                $"{FilePath} holds no samples: it has times or row numbers, but no other column of numbers.");
        }

        // Flags and constants are no leads, unless they are called so or are all there is.
        if (options.Leads.Count == 0 && signals.Any(signal => !signal.Column.IsTwoValued && !LeadChoice.IsOther(signal.Channel)))
        {
            signals = [.. signals.Where(signal => !signal.Column.IsTwoValued || LeadChoice.IsEcgName(signal.Channel.Name))];
        }

        var chosen = ChooseLeads([.. signals.Select(signal => signal.Channel)], options);
        return Array.ConvertAll(chosen, index => signals[index]);
    }

    private (long Rows, TimeAxis? Times) Survey(Encoding encoding, TextLayout layout, NamedColumn[] leads)
    {
        using var reader = new SampleRows(FilePath, _file, encoding, layout, Array.ConvertAll(leads, lead => lead.Column));
        var times = layout.Axis?.Column is { } axis ? TimeAxis.For(axis) : null;
        var (rows, hasSample) = (0L, false);
        for (; reader.MoveNext(); rows++)
        {
            hasSample = hasSample || reader.Values.ContainsAnyExcept(double.NaN);
            if (reader.TryReadTime(out var time))
            {
                times?.Add(rows, time, reader.Line);
            }
        }

        times?.Complete();
        Report(reader.UnreadableCells, rows, "cell(s) are not numbers", "They are read as missing samples.");
        Report(reader.TextLines, rows, "line(s) among the samples are text", "They are skipped.");
        Report(reader.MissingRuns, long.MaxValue, "run(s) of rows are empty", "They are read as missing samples.");
        return hasSample
            ? (rows, times)
            : throw new InputException($"{FilePath} holds no samples: every cell is empty or missing.");
    }

    private void Report(SampleRows.Tally tally, long rows, string what, string outcome)
    {
        if (tally.Count > 0)
        {
            var finding = $"{tally.Count} {what} (first at {tally.First}).";
            Warn(tally.Count <= Math.Max(ToleratedBadCells, rows * ToleratedBadShare)
                ? $"{finding} {outcome}"
                : throw new InputException(
                    $"{FilePath}: {finding} Write each sample as a plain number, and a missing one as NaN."));
        }
    }
}
