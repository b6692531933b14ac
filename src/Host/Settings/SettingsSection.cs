using System.Globalization;
using System.Text.RegularExpressions;
using Akka.Configuration.Hocon;
using StreamEcg.Signal;

namespace StreamEcg.Host.Settings;

/// <summary>
/// One section of the settings, as layers of which the first that has a key counts. Every reader throws an
/// <see cref="InputException"/> that names the whole key.
/// </summary>
internal sealed partial class SettingsSection(string path, IReadOnlyList<HoconObject> layers)
{
    /// <summary>The keys of all layers, in the order in which they were written.</summary>
    public IEnumerable<string> Keys => layers.SelectMany(layer => layer.Items.Keys).Distinct();

    public SettingsSection Section(string key) => new(PathOf(key), [.. Values(key).Select(value => AsSection(key, value))]);

    /// <summary>The same section, with another to fall back on.</summary>
    public SettingsSection Over(SettingsSection fallback) => new(path, [.. layers, .. fallback.Layers]);

    public string Text(string key) => OptionalText(key) ?? throw Wrong(key, "It needs a value.");

    /// <summary>Null if the key is absent or empty.</summary>
    public string? OptionalText(string key) => Values(key).FirstOrDefault() switch
    {
        null => null,
        var value when value.IsObject() || value.IsArray() => throw Wrong(key, "It must be one value, not a section or a list."),
        var value => value.GetString()?.Trim() is { Length: > 0 } text ? text : null,
    };

    public IReadOnlyList<string> Texts(string key) => Values(key).FirstOrDefault() switch
    {
        null => [],
        var value when !value.IsObject() && !value.IsString() && value.GetArray().All(item => item.IsString()) =>
            [.. value.GetStringList()],
        _ => throw Wrong(key, "It must be a list, such as [one, two]."),
    };

    public bool Flag(string key) => Text(key).ToLowerInvariant() switch
    {
        "on" or "true" or "yes" => true,
        "off" or "false" or "no" => false,
        var text => throw Wrong(key, $"'{text}' is neither on nor off."),
    };

    public double Number(string key, double min = double.MinValue, double max = double.MaxValue) =>
        !double.TryParse(Text(key), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number)
            ? throw Wrong(key, $"'{Text(key)}' is not a number.")
            : number >= min && number <= max ? number
            : throw Wrong(key, FormattableString.Invariant($"It must be from {min} to {max}."));

    public int WholeNumber(string key, int min, int max) =>
        Number(key, min, max) is var number && double.IsInteger(number)
            ? (int)number
            : throw Wrong(key, "It must be a whole number.");

    /// <summary>The unit is required: HOCON would take a bare 72 for milliseconds.</summary>
    public TimeSpan Duration(string key, TimeSpan min, TimeSpan max)
    {
        var parts = DurationPattern().Match(Text(key));
        var seconds = parts.Groups["unit"].Value switch
        {
            "ms" or "millisecond" or "milliseconds" => 0.001,
            "s" or "second" or "seconds" => 1,
            "m" or "min" or "minute" or "minutes" => TimeSpan.SecondsPerMinute,
            "h" or "hour" or "hours" => TimeSpan.SecondsPerHour,
            "d" or "day" or "days" => TimeSpan.SecondsPerDay,
            _ => throw Wrong(
                key, $"'{Text(key)}' is not a time. Give a number and a unit, such as 30 seconds, 5 minutes or 3 days."),
        } * double.Parse(parts.Groups["number"].Value, CultureInfo.InvariantCulture);
        return seconds >= min.TotalSeconds && seconds <= max.TotalSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw Wrong(
                key, FormattableString.Invariant($"It must be from {min.TotalSeconds} seconds to {max.TotalDays} days."));
    }

    /// <summary>Names the key in whatever <see cref="InputException"/> the work throws.</summary>
    public T Checked<T>(string key, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException wrong) when (wrong is not SettingException)
        {
            throw Wrong(key, wrong.Message);
        }
    }

    public InputException Wrong(string key, string reason) =>
        new SettingException($"The setting {PathOf(key)} is wrong. {reason}");

    public void RefuseKeysOtherThan(params IReadOnlyCollection<string> known)
    {
        if (Keys.FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            throw new SettingException($"There is no setting {PathOf(unknown)}. Here you can set: {string.Join(", ", known)}.");
        }
    }

    /// <summary>Refuses keys that the model lacks, at any depth. An empty section in the model takes any keys.</summary>
    public void RefuseKeysNotIn(SettingsSection model)
    {
        if (model.Keys.Any())
        {
            RefuseKeysOtherThan([.. model.Keys]);
            foreach (var key in Keys.Where(key => model.Values(key).First().IsObject()))
            {
                Section(key).RefuseKeysNotIn(model.Section(key));
            }
        }
    }

    private IReadOnlyList<HoconObject> Layers => layers;

    [GeneratedRegex(@"^(?<number>[0-9]+(\.[0-9]+)?) *(?<unit>[a-z]+)$")]
    private static partial Regex DurationPattern();

    private IEnumerable<HoconValue> Values(string key) => layers.Select(layer => layer.GetKey(key)).OfType<HoconValue>();

    private HoconObject AsSection(string key, HoconValue value) =>
        value.GetObject() ?? throw Wrong(key, "It must be a section, in braces.");

    private string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    private sealed class SettingException(string message) : InputException(message);
}
