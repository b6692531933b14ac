using System.CommandLine;
using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Host.Reports;
using StreamEcg.Host.Reports.Implants;
using StreamEcg.Host.Results;
using StreamEcg.Signal.Implants;

namespace StreamEcg.Host.Commands.Implant;

internal static class ImplantCommand
{
    public static Command Create()
    {
        var record = new Argument<string>("RECORD")
        {
            Description = "The recording of the procedure, in any format that analyze reads.",
        }.RefusingUnknownOptions();
        var sites = new Option<string>("--sites")
        {
            Description = "A CSV file: site,start_s,end_s, optionally x_mm,y_mm,z_mm. A site named 'native' is the baseline.",
            HelpName = "FILE",
            Required = true,
        };
        var folder = CommonOptions.OutFolder();
        var analysis = new AnalysisOptions();
        var command = new Command(
            "implant", "Rank the pacing sites of a recorded implantation by their paced QRS duration.") { record, sites, folder };
        analysis.AddTo(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (stretches, request) = (SitesFile.Read(parsed.GetRequiredValue(sites), Messages.Warning), analysis.Read(parsed));
            using var recording = RecordingFiles.Open(parsed.GetRequiredValue(record), request.Recording);
            OutputFiles.EnsureFolder(parsed.GetRequiredValue(folder));
            var procedure = new RecordedProcedure(recording, request);
            await procedure.MeasureAsync(stretches, cancellation);
            Write(procedure, recording, request.Methods.Qrs, parsed.GetRequiredValue(folder));
            return ExitStatus.Done;
        });
        return command;
    }

    private static void Write(RecordedProcedure procedure, IRecording recording, string qrsMethod, string folder)
    {
        string[] warnings = [.. recording.Warnings, .. procedure.Warnings];
        var format = recording.Format;
        var origin = $"Recorded at {format.Rate.Hertz:0.###} Hz · "
            + $"leads {string.Join(", ", format.Leads.Select(lead => lead.Name))} · QRS method {qrsMethod}";
        var report = new ImplantReport(procedure.Baseline, procedure.Sites, chosenNumber: null)
            .Page(recording.Name, origin, $"{warnings.Select(warning => ReportPage.Note($"Warning: {warning}"))}");

        using var files = new OutputFiles(folder, recording.Name);
        files.CreateText("sites.csv").Write(SitesCsv.Text(procedure.Baseline, procedure.Sites, chosenNumber: null));
        files.CreateText("report.html").Write(report.ToString());
        files.Complete();

        Array.ForEach(warnings, Messages.Warning);
        foreach (var (site, rank, isTied) in SiteRanking.Of(procedure.Sites))
        {
            var width = rank is null
                ? ""
                : $"rank {rank}{(isTied ? " (tied)" : "")}, {site.QrsMs:F0} ms from {site.Result.Beats} beats. ";
            Messages.Note($"{site.Site.Name}: {width}{SiteTexts.Caution(site.Result)}".TrimEnd());
        }
    }
}
