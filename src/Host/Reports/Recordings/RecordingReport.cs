using StreamEcg.Domain.Measurements;
using StreamEcg.Host.Results;
using StreamEcg.Signal;
using StreamEcg.Signal.Averaging;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Host.Reports.Recordings;

/// <summary>The page that <c>analyze --report</c> writes.</summary>
internal sealed class RecordingReport(
    AnalysisSettings settings, long samples, BeatTally beats, IReadOnlyList<AlarmEpisode> alarms, ReportCollector collected)
{
    private const int ShapesShown = 10;

    // Twice the customary speed, so that the marks stand apart.
    private const double ShapeSpeed = 50;

    private readonly SampleRate _rate = settings.Format.Rate;
    private readonly int[] _leads = EcgPaper.LeadsToShow(settings.Format.Leads.Select(lead => lead.Name));

    public Markup Page(string name, IReadOnlyList<string> warnings, SignalAveragedEcg averaged) =>
        ReportPage.Create("Recording report", name, $"""
            <p class="note">{Time(samples)} at {_rate.Hertz:0.###} Hz ·
            leads {string.Join(", ", settings.Format.Leads.Select(lead => lead.Name))} · {Methods()}</p>
            {warnings.Select(warning => Markup.Of($"<p><b>Warning:</b> {warning}</p>"))}
            {Summary()}
            <h2>Trends</h2>{Trends()}
            <h2>Beat shapes</h2>{Shapes()}
            {(averaged.Obstacle == AveragingObstacle.NoXyzLeads ? default : SignalAveraged(averaged))}
            <h2>Alarms</h2>{Alarms()}
            """);

    private static Markup Badge(AlarmKind kind) =>
        $"""<span class="priority {kind.Priority().Name()}">{kind.Priority().Name()}</span>""";

    private static Markup SignalAveraged(SignalAveragedEcg result) => $"""
        <h2>Signal-averaged ECG</h2>
        <div class="figures">
        {ReportPage.Figure($"Filtered QRS (limit {SignalAveragedEcg.LongestFilteredQrsMs})", result.FilteredQrsMs, "ms")}
        {ReportPage.Figure($"RMS40 (limit {SignalAveragedEcg.LeastRms40Microvolts})", result.Rms40Microvolts, "µV", "F1")}
        {ReportPage.Figure($"LAS40 (limit {SignalAveragedEcg.LongestLas40Ms})", result.Las40Ms, "ms")}
        {ReportPage.Figure($"Noise after {result.Beats} beats", result.NoiseMicrovolts, "µV", "F2")}
        </div>
        {ReportPage.Note(SignalAveragedText.Verdict(result))}
        """;

    private string Methods()
    {
        var methods = settings.Methods;
        return $"detector {methods.Detector}, QRS {methods.Qrs}, QT {methods.Qt}, classes {methods.Classifier}, "
            + $"late potentials {methods.LatePotentials} · alarm limits {settings.Limits.Profile}";
    }

    private Markup Summary()
    {
        var classes = Enum.GetValues<BeatClass>().Where(beatClass => beats.CountOf(beatClass) > 0)
            .OrderByDescending(beats.CountOf)
            .Select(beatClass => $"{beats.CountOf(beatClass):N0} {beatClass.Name()} ({beatClass.Letter()})");
        var absent =
            from measurement in MeasurementCatalog.Trended
            let tally = beats[measurement]
            where beats.BeatCount > 0 && tally.Values.Count == 0
            select ReportPage.Note($"Not measured: {measurement.Label}. {tally.Missing.First().Reason.Explanation()}");
        var medians = MeasurementCatalog.Live.Select(
            each => ReportPage.Figure(each.FigureLabel, beats[each].Values.Median, each.Unit.Symbol));
        return $"""
            <div class="figures">
            {ReportPage.Figure("Beats", beats.BeatCount, "", "N0")}
            {ReportPage.Figure("Heart rate", beats.HeartRateBpm, "/min")}
            {medians}
            {ReportPage.Figure("Alarms", alarms.Count, "", "N0")}
            </div>
            {ReportPage.Note(beats.BeatCount > 0 ? $"Medians of all beats: {string.Join(", ", classes)}." : "No beat was found.")}
            {absent}
            {(collected.OpeningStrip is { } strip ? Strip(strip, $"<b>Start of the recording</b>", null) : default)}
            """;
    }

    private Markup Trends()
    {
        TrendChart[] charts =
        [
            Chart("Heart rate, /min", 40, part => part.HeartRateBpm),
            Chart("Ventricular beats, % of beats", 10, part => 100f * part.PvcCount / part.BeatCount),
            .. MeasurementCatalog.Trended.Select(
                each => Chart($"{each.ChartLabel}, {each.Unit.Symbol}", each.TrendSpan!.Value, part => part[each])),
        ];
        return collected.Trend.Count < 2
            ? ReportPage.Note("The recording has too few beats for a trend.")
            : $"{charts.Where(chart => chart.HasValues).Select(chart => chart.Svg(_rate.ToSeconds(samples)))}";
    }

    private TrendChart Chart(string title, double leastSpan, Func<MinuteSummary, float?> value)
    {
        List<(double, double?)> points = [];
        long previousEnd = 0;
        foreach (var part in collected.Trend)
        {
            var seconds = _rate.ToSeconds((part.FirstSample + part.LastSample) / 2.0);
            if (part.FirstSample - previousEnd > collected.TrendStepSamples(part.FirstSample))
            {
                points.Add((seconds, null));
            }

            points.Add((seconds, value(part)));
            previousEnd = part.LastSample;
        }

        return new TrendChart(title, leastSpan, points);
    }

    private Markup Shapes() => collected.Shapes.Any()
        ? $"""
            <p class="note">The commonest shapes, each the mean of its first beats.
            Dashed lines mark QRS onset, QRS offset and T end.</p>
            <div class="row">{collected.Shapes.Take(ShapesShown).Select(Shape)}</div>
            """
        : ReportPage.Note("No beat is whole.");

    private Markup Shape(ShapeGroup shape)
    {
        var average = shape.Average;
        var paper = Paper(average.Trace, ShapeSpeed);
        foreach (var markMs in new[] { average.OnsetMs, average.OffsetMs, average.TEndMs }.OfType<double>())
        {
            paper.Line(average.PeakIndex + (markMs / 1000 * _rate.Hertz));
        }

        return $"""
            <figure><figcaption><b>{shape.Class.Letter()}</b> × {shape.BeatCount:N0} ·
            QRS {ReportPage.Number(average.OffsetMs - average.OnsetMs)} ms</figcaption>
            {paper.Svg($"Mean {shape.Class.Name()} beat")}<div class="note">{paper.Scale}</div></figure>
            """;
    }

    private Markup Alarms()
    {
        var rows = alarms.GroupBy(alarm => alarm.Began.Kind).OrderBy(kind => kind.Key).Select(kind => Markup.Of($"""
            <tr><td>{kind.Key.Name()}</td><td>{Badge(kind.Key)}</td><td class="number">{kind.Count()}</td>
            <td class="number">{Time(kind.First().Began.RaisedSample)}</td>
            <td class="number">{Time(kind.Sum(alarm => (alarm.EndSample ?? samples) - alarm.Began.OnsetSample))}</td></tr>
            """));
        Markup Caption(ConditionBegan alarm) => $"{Badge(alarm.Kind)} <b>{alarm.Kind.Name()}</b> {AlarmsCsv.Evidence(alarm)}";
        var strips = collected.AlarmStrips.OrderBy(entry => entry.Alarm.Kind)
            .Select(entry => Strip(entry.Strip, Caption(entry.Alarm), entry.Alarm.RaisedSample));
        return alarms.Count == 0 ? ReportPage.Note("No alarm was raised.") : $"""
            <table><tr><th>Kind</th><th>Priority</th><th class="number">Count</th><th class="number">First at</th>
            <th class="number">Total time</th></tr>{rows}</table>
            <p class="note">Up to {ReportCollector.StripsPerKind} strips of each kind follow, the earliest ones.
            The dashed line marks the announcement.</p>
            {strips}
            """;
    }

    private Markup Strip(ReportStrip strip, Markup caption, long? markedSample)
    {
        var paper = Paper(lead => strip.Leads[lead], EcgPaper.UsualSpeed);
        foreach (var beat in strip.Beats)
        {
            paper.Label(beat.Sample - strip.FirstSample, beat.Class);
        }

        if (markedSample is { } sample)
        {
            paper.Line(sample - strip.FirstSample);
        }

        return $"""
            <figure><figcaption>{caption} <span class="note">· from {Time(strip.FirstSample)} · {paper.Scale}</span></figcaption>
            {paper.Svg("ECG strip")}</figure>
            """;
    }

    private EcgPaper Paper(Func<int, float[]> samplesOf, double speed) =>
        new(_rate, [.. _leads.Select(lead => new PaperTrace(settings.Format.Leads[lead], samplesOf(lead)))], speed);

    private string Time(long sample) => Durations.Clock(_rate.ToSeconds(sample));
}
