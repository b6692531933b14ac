using System.Diagnostics;
using System.Text.Json;

namespace StreamEcg.Host.Tests.Hospital;

/// <summary>A message as the npm package hl7v2 reads it: a parser with its own dictionary of HL7 2.6.</summary>
/// <param name="Structure">The segments in the groups of the message's type; one out of place stands outside them.</param>
/// <param name="Missing">Required fields that are empty.</param>
/// <param name="Values">Every component, unescaped, under keys such as <c>OBX2-3.1</c>.</param>
internal sealed record ParsedHl7(string Structure, string[] Missing, Dictionary<string, string> Values)
{
    public string? this[string key] => Values.GetValueOrDefault(key);

    public static async Task<ParsedHl7> OfAsync(byte[] message)
    {
        var script = Repository.PathOf("tests", "Host.Tests", "Hospital", "parse-hl7.js");
        using var node = Process.Start(new ProcessStartInfo("node", [script])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, errors) = (node.StandardOutput.ReadToEndAsync(), node.StandardError.ReadToEndAsync());
        await node.StandardInput.BaseStream.WriteAsync(message);
        node.StandardInput.Close();
        await node.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        Assert.True(node.ExitCode == 0, await errors);
        return JsonSerializer.Deserialize<ParsedHl7>(await output, JsonSerializerOptions.Web)!;
    }

    /// <summary>Each OBX as "code name = value unit".</summary>
    public IEnumerable<string> Results() => Enumerable.Range(1, Values.Count)
        .TakeWhile(number => this[$"OBX{number}-1.1"] is not null)
        .Select(number => $"OBX{number}")
        .Select(obx => $"{this[$"{obx}-3.1"]} {this[$"{obx}-3.2"]} = {this[$"{obx}-5.1"]} {this[$"{obx}-6.2"]}");
}

public sealed class Hl7ParserFactAttribute : FactAttribute
{
    public Hl7ParserFactAttribute() =>
        Skip = Directory.Exists(Repository.PathOf("node_modules", "hl7v2")) ? null : "Needs Node.js and `npm ci`.";
}
