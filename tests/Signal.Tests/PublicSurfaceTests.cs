using System.Reflection;
using System.Runtime.CompilerServices;

namespace StreamEcg.Signal.Tests;

/// <summary>Holds the library to what callers depend on: names, types, setters, defaults and enum numbers.</summary>
public class PublicSurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Type[] Types = typeof(EcgAnalyzer).Assembly.GetExportedTypes();

    [Fact]
    public void The_public_members_are_those_promised() => Promises.AssertKept(
        Repository.PathOf("tests", "Signal.Tests", "public-surface.txt"),
        Types.SelectMany(type => Members(type).Prepend(Kind(type)).Select(line => $"{type}: {line}")));

    // A positional record cannot gain a field, and a constant is compiled into its callers.
    [Fact]
    public void No_type_is_positional_or_has_a_constant()
    {
        Assert.DoesNotContain(Types, type => type.GetMethod("Deconstruct") is not null);
        Assert.DoesNotContain(Types, type => !type.IsEnum && type.GetFields().Length > 0);
    }

    private static string Kind(Type type) => type.IsEnum
        ? "enum"
        : (type.GetMethod("op_Equality") is null ? "" : "record ") + (type.IsValueType ? "struct" : "class");

    // What the compiler writes for a record is covered by its kind.
    private static IEnumerable<string> Members(Type type) => type.GetMembers(Declared)
        .Where(member => !member.IsDefined(typeof(CompilerGeneratedAttribute)))
        .Select(member => member switch
        {
            FieldInfo { IsSpecialName: true } or MethodInfo { IsSpecialName: true } => null,
            FieldInfo { IsLiteral: true } field => $"{field.Name} = {field.GetRawConstantValue()}",
            ConstructorInfo constructor => $"new({Parameters(constructor)})",
            MethodInfo method => $"{Name(method.ReturnType)} {method.Name}({Parameters(method)})",
            PropertyInfo property => Property(property),
            _ => member.ToString(),
        })
        .OfType<string>();

    private static string Property(PropertyInfo property) =>
        (property.IsDefined(typeof(RequiredMemberAttribute)) ? "required " : "")
        + $"{Name(property.PropertyType)} {property.Name} {{ get; {Setter(property.GetSetMethod())}}}";

    private static string Setter(MethodInfo? setter) =>
        setter is null ? "" : setter.ReturnParameter.GetRequiredCustomModifiers().Length > 0 ? "init; " : "set; ";

    private static string Parameters(MethodBase method) => string.Join(", ", method.GetParameters().Select(parameter =>
        (parameter.IsDefined(typeof(ParamArrayAttribute)) ? "params " : "")
        + $"{Name(parameter.ParameterType)} {parameter.Name}"
        + (parameter.HasDefaultValue ? $" = {parameter.DefaultValue ?? "null"}" : "")));

    private static string Name(Type type) => type switch
    {
        _ when Nullable.GetUnderlyingType(type) is { } value => $"{Name(value)}?",
        { IsGenericType: true } => $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(Name))}>",
        _ => type.Name,
    };
}
