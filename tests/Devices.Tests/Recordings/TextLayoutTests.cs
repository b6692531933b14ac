using System.Globalization;
using System.Text;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Tests.Recordings;

/// <summary>One signal at 360 Hz, saved in the ways that people and programs save it.</summary>
public sealed class TextLayoutTests : IDisposable
{
    private const int Length = 1500;
    private const bool Counts = false;
    private static readonly float[] Ecg =
        Array.ConvertAll(Samples.Ecg(Length).Leads[0], value => (float)Math.Round(value * 4, 3) + 0);

    private readonly ScratchFolder _folder = new();

    // In a row, {0} is its number, {1} seconds, {2} milliseconds, {3} a timestamp, {4} millivolts, {5} microvolts and {6} volts.
    [Theory]
    [InlineData("time_s,ecg_mv", "{1:F5},{4:F3}")]
    [InlineData("Time (s)\tII (mV)", "{1:F3}\t{4:F3}\t")]
    [InlineData("t [ms]|Lead II [uV]", "{2:F0}|{5:F0}")]
    [InlineData("TimeMs;Voltage [V]", "{2:F1};{6:E5}")]
    [InlineData("時間（ms）,ECG（μV）", "{2:F2},{5:F0}")]
    [InlineData("time (s),II (mV),note\n,-,", "{1:F4},{4:F3},")]
    [InlineData("time,ecg_v", "{1:F4},{6:F6}")]
    [InlineData("seconds,mV", "{1:F4},{4:F3}")]
    [InlineData("Time in ms, ECG in µV", "{2:F2}, {5:F0}")]
    [InlineData("# Time (s) ECG (mV)", "  {1,10:F4}   {4,8:F3}")]
    [InlineData("Time [s]    Lead II [mV]", "{1:E8} {4:E8}")]
    [InlineData("sep=;\nTitle\n\nTime;ECG;Note\ns;mV;", "\"{1:F4}\";\"{4:F3}\";5\" lead, taped")]
    [InlineData(",time,ecg (mV),Resp (mV),HR (bpm),marker", "{0},{1:F4},{4:F3},{1:F2},72,0")]
    [InlineData("\"time\" \"ecg_mV\"", "\"{0}\" {1:F4} {4:F3}")]
    [InlineData("'Elapsed time','MLII'\n'hh:mm:ss.mmm','mV'", "'{3:m:ss.fff}',{4:F3}")]
    [InlineData("   Elapsed time\t   MLII\n      (seconds)\t   (mV)", "{1,15:F3}\t{4,7:F3}")]
    [InlineData("'Time and date','II'\n'hh:mm:ss.mmm dd/mm/yyyy','mV'", "'[{3:HH:mm:ss.fff dd/MM/yyyy}]',{4:F3}")]
    [InlineData("timestamp,ECG (uV)", "{3:yyyy-MM-ddTHH:mm:ss.ffffff}+01:00,{5:F0}")]
    [InlineData("timestamp,ECG (uV)", "{3:yyyy-MM-dd HH:mm:ss.fff},{5:F0}")]
    [InlineData("Date,Time,ECG (uV)", "{3:M/d/yyyy},{3:h:mm:ss.fff tt},{5:F0}")]
    [InlineData("Clock,ECG (uV)", "{3:mm:ss.f},{5:F0}")]
    [InlineData("unix_time,ECG (uV)", "17000000{1:00.0000},{5:F0}")]
    [InlineData("Phone timestamp;sensor timestamp [ns];ecg [uV]", "{3:s};5990000000{2:0000}000000;{5:F0}")]
    [InlineData("Time,ECG", "{1:F4} s,{4:F3} mV")]
    [InlineData("Time (s),ECG (uV)", "{1:F4},\"{5:N0}\"")]
    [InlineData("Time (ms)\tECG (uV)", "{2:N2}\t{5:N1}")]
    [InlineData("Sampling rate: 360 Hz\nLow-pass: 150 Hz\nUnits: mV", "{4:F3}")]
    [InlineData("% fs = 0.36 kHz\nSample,ECG [mV]", "{0},{4:F3}")]
    [InlineData("Name,A\nHeart Rate,120 hertz\nSample Rate,360 hertz\n\nLead,Lead I\nUnit,µV\n", "{5:F3}")]
    [InlineData("ChannelTitle=\tECG\tPulse\nUnitName=\tmV\tV\nTopValue=\t5\t5", "{1:F4}\t{4:F3}\t{5:F0}")]
    [InlineData("sec\tCH1 (mV)\t\n\t1500\t", "{1:F4}\t{4:F3}\t")]
    [InlineData(",MLII [mV]", "\"{3:MMM d, yyyy HH:mm:ss.ffff}\",{4:F3}")]
    [InlineData("", "Time:{2:F1},ECG:{4:F3},Pulse:{5:F0}", Counts)]
    [InlineData("", "{1:F4},{4:F3}", Counts)]
    [InlineData("", "{2:F0} {4:F3}", Counts)]
    [InlineData("", "{3:HH:mm:ss.fff} -> {4:F3}", Counts)]
    [InlineData("ECG100C\nmV\nRSP\nVolts\nsec\tCH1", "{1:F4}\t{4:F3}", Counts)]
    [InlineData(",0,1", "{0},{1:F4},{4:F3}", Counts)]
    [InlineData("time,ECG (a.u.)", "{1:F4},{4:F3}", Counts)]
    [InlineData("time,V", "{1:F4},{4:F3}", Counts)]
    public void With_decimal_points(string heading, string row, bool isCalibrated = true) =>
        AssertIsTheSignal(Samples.Read(Save(heading, row)), isCalibrated);

    [Theory]
    [InlineData("EKG Export;\n\nZeit [ms];Ableitung II [µV]", "{2:F2};{5:F1}")]
    [InlineData("Zeit [ms];EKG [µV]", "{2:N2};{5:N0}")]
    [InlineData("Zeit [s];EKG [mV]", "{1:0.####};{4:0.###}")]
    [InlineData("Zeit [s],EKG [mV]", "\"{1:F4}\",\"{4:F3}\"")]
    [InlineData("Zeit[s] EKG[mV]", "{1:F4} {4:F3}")]
    [InlineData("Uhrzeit;EKG [mV]", "{3:dd.MM.yyyy HH:mm:ss,fff};{4:F3}")]
    [InlineData("Name,A\nMessrate,\"360,000 Hertz\"\n\nAbleitung,Ableitung I\nEinheit,µV\n", "{5:F3}")]
    [InlineData("Name,A\nMessrate,360 Hertz\n\nAbleitung,Ableitung I\nEinheit,µV\n", "\"{5:F3}\"")]
    [InlineData("Nom;A\nFréquence d’échantillonnage;360,0 hertz\n\nDérivation;Dérivation I\nUnité;µV\n", "{5:F3}")]
    [InlineData("Имя,А\nЧастота выборки,360 герц\n\nОтведение,Отведение I\nЕдиница,мкВ\n", "{5:F1}")]
    public void With_decimal_commas(string heading, string row) =>
        AssertIsTheSignal(Samples.Read(Save(heading, row, commas: true)), true);

    [Theory]
    [InlineData("", "{4:F3}", false)]
    [InlineData("", "{4:F3}", true)]
    [InlineData("", "{4:0.###}", true)]
    [InlineData("", "{4:F3},", false)]
    [InlineData("", "{0},{4:F3}", false)]
    [InlineData("", "{0};{4:F3};0", true)]
    [InlineData("ecg", "\"{4:F3}\"", true)]
    [InlineData("Resting recording of the third of May\n", "{4:+0.000;−0.000}", false)]
    [InlineData("'sample #','MLII'", "{0},{4:F3}", false)]
    [InlineData("time,value", "{0},{4:F3}", false)]
    public void Without_a_rate_it_is_asked_for(string heading, string row, bool commas)
    {
        var path = Save(heading, row, commas);

        Assert.Contains("--fs", Assert.Throws<InputException>(() => Samples.Read(path)).Message);
        AssertIsTheSignal(Samples.Read(path, new RecordingOptions([], 360)), false);
        AssertIsTheSignal(Samples.Read(path, new RecordingOptions([], 360, "mV")), true);
    }

    [Theory]
    [InlineData(65001, true, "Zeit [ms];EKG [µV]", "\r\n")]
    [InlineData(1200, true, "Zeit [ms];EKG [μV]", "\r\r\n")]
    [InlineData(1200, false, "Zeit [ms];EKG [µV]", "\r")]
    [InlineData(1201, true, "Zeit [ms];EKG [µV]", "\n\n")]
    [InlineData(1252, false, "Durée [ms];Dérivation II [µV]", "\r\n")]
    [InlineData(850, false, "Zeit [ms];EKG [µV]", "\r\n")]
    [InlineData(1251, false, "Время, мс;ЭКГ, мкВ", "\r\n")]
    [InlineData(932, false, "時間 [ms];ECG [μV]", "\r\n")]
    public void In_any_encoding_and_with_any_line_end(int codePage, bool hasMark, string heading, string lineEnd)
    {
        var path = Save(heading, "{2:F2};{5:F0}");
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(path,
            [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(File.ReadAllText(path).ReplaceLineEndings(lineEnd))]);

        AssertIsTheSignal(Samples.Read(path), true);
    }

    [Theory]
    [InlineData("time,ecg", "{1:F4},{4:F3}", true, "both separators and decimal marks")]
    [InlineData("time,Pleth,ABP (mmHg)", "{1:F4},{4:F3},{5:F0}", false, "0 (Pleth), 1 (ABP)")]
    [InlineData("time (s)", "{1:F4}", false, "no other column")]
    [InlineData("time (s),ecg", "{2:F2},{4:F3}", false, "0.36 Hz")]
    [InlineData("time (s),ecg", "-{1:F4},{4:F3}", false, "goes back")]
    [InlineData("time (s),ecg", "{1:F4},NaN", false, "no samples")]
    [InlineData("Dear colleague,", "line {0} of a letter", false, "no samples")]
    public void What_cannot_be_read_safely_is_explained(string heading, string row, bool commas, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Samples.Read(Save(heading, row, commas))).Message);

    [Fact]
    public void Several_leads_are_found_and_any_column_can_be_chosen()
    {
        var path = Save("n,time,I (uV),Resp,II (mV)", "{0},{1:F4},{5:F0},{4:F2},{4:F3}");

        Assert.Equal(["I", "II"], Samples.Read(path).Format.Leads.Select(lead => lead.Name));
        Assert.Equal(
            ["II", "Resp"], Samples.Read(path, new RecordingOptions(["2", "resp"])).Format.Leads.Select(lead => lead.Name));
        Assert.Contains(
            "no lead 'V7'", Assert.Throws<InputException>(() => Samples.Read(path, new RecordingOptions(["V7"]))).Message);
    }

    [Fact]
    public void A_summary_below_the_samples_is_no_sample()
    {
        var path = Save("time,ECG 1 (mV)", "{1:F4},{4:F3}");
        File.AppendAllText(path, "\nTotal,1500\n");

        AssertIsTheSignal(Samples.Read(path), true);
        Assert.Throws<InputException>(() => Samples.Read(path, new RecordingOptions(["1"])));
        Assert.Contains("uV is not used", Samples.Read(path, new RecordingOptions([], null, "uV")).Warnings[0]);
    }

    [Fact]
    public void Two_columns_of_whole_counts_are_not_one_with_decimal_commas()
    {
        var path = _folder.PathOf("counts.csv");
        File.WriteAllLines(path, Ecg.Select(value => $"{500 + (int)(value * 100)},{400 - (int)(value * 100)}"));

        Assert.Equal(2, Samples.Read(path, new RecordingOptions([], 360)).Leads.Length);
    }

    public void Dispose() => _folder.Dispose();

    private static void AssertIsTheSignal(Samples read, bool isCalibrated)
    {
        Assert.Equal((360, isCalibrated), (read.Format.Rate.Hertz, Assert.Single(read.Format.Leads).IsCalibrated));
        Samples.AssertClose(Ecg, read.Leads[0]);
    }

    private string Save(string heading, string row, bool commas = false)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = commas
            ? (",", ".")
            : (".", ",");
        var beforeMidnight = new DateTime(2024, 2, 29, 23, 59, 58, DateTimeKind.Unspecified);
        var rows = Ecg.Select((value, i) => string.Format(
            culture, row, i, i / 360.0, i / 0.36, beforeMidnight.AddSeconds(i / 360.0), value, Math.Round(value * 1000),
            value / 1000.0));
        var path = _folder.PathOf("my ecg.CSV");
        File.WriteAllLines(path, heading == "" ? rows : rows.Prepend(heading));
        return path;
    }
}
