using System.Text.Json;
using StreamEcg.Devices.Protocols;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Recordings.Text;

/// <summary>The line of JSON with which PLUX's OpenSignals describes its devices, whose columns stand side by side.</summary>
internal sealed record OpenSignalsHeader(double RateHz, IReadOnlyList<OpenSignalsHeader.Sensor> Sensors)
{
    /// <summary>Null if the lines are not those of such a file.</summary>
    public static OpenSignalsHeader? Read(string path, IEnumerable<string> lines)
    {
        var line = lines.FirstOrDefault(line => line.Contains('{') && line.Contains("\"sampling rate\""));
        if (line is null)
        {
            return null;
        }

        try
        {
            // A spreadsheet saves the line as a quoted cell.
            var json = line[line.IndexOf('{')..(line.LastIndexOf('}') + 1)];
            using var document = JsonDocument.Parse(line[0] == '"' ? json.Replace("\"\"", "\"") : json);
            var (sensors, columns, rate) = (new List<Sensor>(), 0, 0.0);
            foreach (var device in document.RootElement.EnumerateObject().Select(property => property.Value))
            {
                rate = device.GetProperty("sampling rate").GetDouble();
                columns += device.GetProperty("column").GetArrayLength();
                sensors.AddRange(SensorsOf(device, columns));
            }

            return new OpenSignalsHeader(rate, sensors);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            throw new InputException($"{path} has a damaged OpenSignals header. Export it again.", error);
        }
    }

    // Sensors are a device's last columns, after its counter and digital lines.
    private static IEnumerable<Sensor> SensorsOf(JsonElement device, int endColumn)
    {
        var isBitalino = device.TryGetProperty("device", out var kind)
            && kind.ToString().StartsWith("bitalino", StringComparison.Ordinal);
        var isConverted = device.TryGetProperty("convertedValues", out var converted) && converted.ToString() == "1";
        for (var back = device.GetProperty("sensor").GetArrayLength(); back > 0; back--)
        {
            JsonElement Item(string list) => device.GetProperty(list)[device.GetProperty(list).GetArrayLength() - back];
            var name = $"{Item("sensor")} {Item("column")}";
            var isEcg = LeadChoice.IsEcgName(name);
            var levels = isEcg && isBitalino && !isConverted ? 1 << Math.Clamp(Item("resolution").GetInt32(), 1, 24) : 0;
            yield return new Sensor(
                endColumn - back,
                new RecordedChannel(name, levels > 0 || (isEcg && isConverted) ? "mV" : null),
                levels / 2,
                levels > 0 ? BitalinoProtocol.RangeMillivolts / levels : 1);
        }
    }

    /// <summary>A column whose value in its unit is <c>(cell - Zero) * Step</c>.</summary>
    public sealed record Sensor(int Column, RecordedChannel Channel, double Zero, double Step);
}
