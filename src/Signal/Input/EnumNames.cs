using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace StreamEcg.Signal;

/// <summary>The names that files, settings and the API use for enum values, such as <c>extreme-brady</c>.</summary>
internal static class EnumNames
{
    public static string Name<T>(this T value)
        where T : struct, Enum =>
        typeof(T).GetField(value.ToString())?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
            ?? JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T? Find<T>(string name)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => value!.Value.Name() == name);
}
