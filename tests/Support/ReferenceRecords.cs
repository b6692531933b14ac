using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Signal;
using StreamEcg.Signal.Scoring;
using StreamEcg.Training;

namespace StreamEcg.Support;

/// <summary>Named groups of reference records, and their samples and marks.</summary>
internal static class ReferenceRecords
{
    /// <summary>The half of mitdb that methods are fitted on.</summary>
    public static readonly string[] Ds1 = MitdbSplit.Ds1;

    /// <summary>The half of mitdb that is kept for reporting.</summary>
    public static readonly string[] Ds2 = MitdbSplit.Ds2;

    public static readonly string[] MitdbPaced = MitdbSplit.Paced;

    public static readonly string[] Mitdb = [.. Ds1.Concat(Ds2).Concat(MitdbPaced).Order(StringComparer.Ordinal)];

    public static readonly string[] LudbPaced = ["8", "34", "45", "90", "95"];

    public static readonly string[] LudbHealthy = "63 119 123 135 149 157 161 177 187 193 195 199".Split(' ');

    /// <summary>The names of ludb's leads, which are also the endings of their annotation files.</summary>
    public static readonly string[] LudbLeads = "i ii iii avr avl avf v1 v2 v3 v4 v5 v6".Split(' ');

    public static IReadOnlyList<ReferenceMark> Marks(string recordPath, string annotator = "atr") =>
        [.. WfdbAnnotations.Read($"{recordPath}.{annotator}").Select(mark => new ReferenceMark(mark.Sample, mark.Code))];

    /// <summary>One whole lead, with NaN where it has no sample.</summary>
    public static (SampleRate Rate, float[] Samples) Lead(string recordPath, string lead = ReferenceRuns.FirstLead)
    {
        using var recording = RecordingFiles.Open(recordPath + ".hea", new RecordingOptions([lead]));
        List<float> samples = [];
        foreach (var element in recording.Elements())
        {
            samples.AddRange(
                element is SignalChunk chunk ? chunk.Leads[0] : Enumerable.Repeat(float.NaN, (int)element.SampleCount));
        }

        return (recording.Format.Rate, [.. samples]);
    }
}
