using System.Security.Cryptography;
using System.Text;
using StreamEcg.Domain.Procedures;
using StreamEcg.Host.Reports;
using StreamEcg.Host.Reports.Implants;
using StreamEcg.Host.Results;

namespace StreamEcg.Host.Api.Procedures;

/// <summary>The report of a live procedure: that of a recorded one, and who took which step when.</summary>
internal static class ProcedureReport
{
    /// <summary>The station's policy forbids all that is inline. This one allows the report's own script and no other.</summary>
    public static string ContentPolicy { get; } =
        $"default-src 'none'; script-src 'sha256-{HashOf(ImplantReport.Script)}'; style-src 'unsafe-inline'; "
        + "base-uri 'none'; frame-ancestors 'none'";

    public static string Page(string id, IReadOnlyList<ProcedureEvent> journal)
    {
        var state = ProcedureState.Of(journal);
        var opened = state.Opened;
        var rows = SiteTexts.Steps(journal).Select(entry => Row(entry.Step, entry.Text));
        return new ImplantReport(state.Baseline, state.Sites, state.ChosenNumber).Page(
            $"Procedure {id}",
            $"Bed {opened.BedId} · stay {opened.StayId} · {ProcedureSummary.StateOf(state)} · QRS method {opened.QrsMethod}",
            $"<h2>Steps</h2><table><tr><th>Time, UTC</th><th>User</th><th>Step</th></tr>{rows}</table>").ToString();
    }

    private static Markup Row(ProcedureEvent step, string text) =>
        $"<tr><td>{step.At.UtcDateTime:yyyy-MM-dd HH:mm:ss}</td><td>{step.User}</td><td>{text}</td></tr>";

    private static string HashOf(Markup script) =>
        Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script.ToString())));
}
