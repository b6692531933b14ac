using System.Globalization;
using nietras.SeparatedValues;
using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal.Pipeline;

namespace StreamEcg.Devices.Tests.Recordings;

/// <summary>Forty seconds of one record, saved and spoiled as happens in practice, from the file to its beats.</summary>
public class EverydayBeatsTests
{
    private const double MatchSeconds = 0.15;

    [DataFact]
    public void Every_file_gives_its_expected_beats()
    {
        var expectations = ReferenceData.PathOf("everyday", "EXPECTED.csv");
        using var table = Sep.Reader(options => options with { Unescape = true }).FromFile(expectations);
        var files = 0;
        foreach (var row in table)
        {
            var (name, expected) = (row["file"].ToString(), Numbers(row["beat_times_s"].ToString(), ' '));
            var found = BeatTimes(name, row["flags"].ToString());
            var unjudged = Numbers(row["not_judged_s"].ToString(), '-');
            bool IsJudged(double time) =>
                time is >= 1 and <= 39.5 && !(unjudged is [var from, var to] && time >= from && time <= to);
            string Unmatched(double[] times, double[] others) =>
                string.Join(
                    ' ', times.Where(time => IsJudged(time) && !others.Any(other => Math.Abs(other - time) < MatchSeconds)));

            Assert.Equal((name, "", ""), (name, Unmatched(expected, found), Unmatched(found, expected)));
            files++;
        }

        Assert.True(files >= 12);
    }

    private static double[] BeatTimes(string name, string flags)
    {
        double? rateHz = flags.Split(' ') is ["--fs", var rate] ? double.Parse(rate, CultureInfo.InvariantCulture) : null;
        using var recording = RecordingFiles.Open(ReferenceData.PathOf("everyday", name), new RecordingOptions([], rateHz));
        var beats = Analysis.Run(new(recording.Format), recording.Elements()).SelectMany(output => output.Beats);
        return [.. beats.Select(beat => recording.Format.Rate.ToSeconds(beat.Sample))];
    }

    private static double[] Numbers(string text, char separator) =>
        Array.ConvertAll(text.Split(separator, StringSplitOptions.RemoveEmptyEntries),
            part => double.Parse(part, CultureInfo.InvariantCulture));
}
