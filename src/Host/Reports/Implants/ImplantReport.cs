using System.Text.Json;
using StreamEcg.Host.Results;
using StreamEcg.Signal;
using StreamEcg.Signal.Implants;

namespace StreamEcg.Host.Reports.Implants;

/// <summary>The report of an implantation, live or recorded.</summary>
internal sealed class ImplantReport(MeasuredSite? baseline, IReadOnlyCollection<MeasuredSite> sites, int? chosenNumber)
{
    // The speed at which electrophysiologists measure: 1 mm is 10 ms.
    private const double BeatSpeed = 100;

    private readonly IReadOnlyList<RankedSite> _ranking = SiteRanking.Of(sites);

    /// <summary>The page's only script, which draws the map and lets it be turned.</summary>
    public static Markup Script { get; } = MapScript.Create();

    /// <param name="title">Names the recording or the procedure.</param>
    /// <param name="origin">A line on where the signal came from and how it was measured.</param>
    /// <param name="appendix">What follows the map.</param>
    public Markup Page(string title, string origin, Markup appendix) => ReportPage.Create("Implantation report", title, $"""
        {ReportPage.Note(origin)}
        {Figures()}
        <h2>Sites, narrowest first</h2>
        <div class="wide"><table><tr><th>Rank</th><th>Site</th>
        <th class="number">QRS, ms</th><th class="number">95% interval</th>
        <th class="number">Spike to end</th><th class="number">From native</th>
        <th class="number">Beats</th><th>Left out</th><th>Notes</th></tr>
        {_ranking.Select(Row)}{(baseline is null ? default : Row(new RankedSite(baseline, null, false)))}</table></div>
        <p class="note">Widths are across all leads, from captured beats only.
        Sites that share a rank (=) cannot be told apart.</p>
        <h2>Averaged beats</h2>
        <div class="row">{Beats()}</div>
        <h2>Map</h2>
        <figure class="site-map" data-sites="{MapData()}">{ReportPage.Note("The map needs JavaScript.")}</figure>
        {appendix}
        <script type="module">{Script}</script>
        """);

    private static Markup Beat(MeasuredSite site)
    {
        var (average, bounds) = (site.Result.Width!.Average, site.Bounds!);
        var traces = EcgPaper.LeadsToShow(average.Leads.Select(lead => lead.Name))
            .Select(index => average.Leads[index])
            .Select(lead => new PaperTrace(new LeadInfo(lead.Name, lead.IsCalibrated), lead.Samples));
        var paper = new EcgPaper(new SampleRate(average.RateHz), [.. traces], BeatSpeed);
        paper.Line(bounds.OnsetMs / 1000 * average.RateHz);
        paper.Line(bounds.OffsetMs / 1000 * average.RateHz);
        return $"""
            <figure><figcaption><b>{site.Site.Name}</b> · {site.QrsMs:F0} ms</figcaption>
            {paper.Svg($"Averaged beat of {site.Site.Name}")}<div class="note">{paper.Scale}</div></figure>
            """;
    }

    private IEnumerable<Markup> Beats() => _ranking.Select(ranked => ranked.Measured).Append(baseline).OfType<MeasuredSite>()
        .Where(site => site.Bounds is not null).Select(Beat);

    private Markup Figures()
    {
        var narrowest = _ranking.Where(ranked => ranked.Rank == 1).Select(ranked => ranked.Measured).ToList();
        var names = string.Join(" = ", narrowest.Select(site => site.Site.Name));
        var chosen = sites.FirstOrDefault(site => site.Number == chosenNumber);
        return $"""
            <div class="figures">
            {(chosen is null ? default : ReportPage.Figure($"Chosen: {chosen.Site.Name}", chosen.QrsMs, "ms"))}
            {ReportPage.Figure($"Narrowest: {names}", narrowest.FirstOrDefault()?.QrsMs, "ms")}
            {(baseline is null ? default : ReportPage.Figure("Native QRS", baseline.QrsMs, "ms"))}
            {(baseline is null ? default : ReportPage.Figure("Native rate", baseline.Result.Width?.RateBpm, "/min"))}
            </div>
            """;
    }

    private Markup Row(RankedSite ranked)
    {
        var site = ranked.Measured;
        var isBaseline = site == baseline;
        string?[] notes =
        [
            site.Number == chosenNumber ? "Chosen." : null,
            site.Correction is null ? null : $"Bounds corrected; automatic {site.Result.Width!.QrsMs:F0} ms.",
            SiteTexts.Caution(site.Result),
            !isBaseline && site.Result.Width is { SpikeToEndMs: null } ? "No spikes seen: dominant shape used." : null,
        ];
        return $"""
            <tr class="{(site.Number == chosenNumber ? "chosen" : "")}">
            <td>{ranked.Rank}{(ranked.IsTied ? "=" : "")}</td><td>{site.Site.Name}</td>
            <td class="number"><b>{ReportPage.Number(site.QrsMs)}</b></td>
            <td class="number">{(site.QrsMs is null ? "–" : $"{site.LowMs:F0}–{site.HighMs:F0}")}</td>
            <td class="number">{ReportPage.Number(site.SpikeToEndMs)}</td>
            <td class="number">{ReportPage.Number(isBaseline ? null : site.QrsMs - baseline?.QrsMs, "+0;−0;0")}</td>
            <td class="number">{site.Result.Beats}</td><td>{SiteTexts.LeftOut(site.Result.LeftOut)}</td>
            <td>{string.Join(" ", notes.OfType<string>())}</td></tr>
            """;
    }

    private string MapData() => JsonSerializer.Serialize(
        sites.Select(site => new
        {
            site.Site.Name,
            Landmark = site.Site.Landmark?.Name(),
            site.Site.Position,
            site.QrsMs,
            Chosen = site.Number == chosenNumber,
        }),
        JsonSerializerOptions.Web);
}
