namespace StreamEcg.Domain;

internal static class Product
{
    /// <summary>Such as 1.0.0. It is set once for all projects, in Directory.Build.props.</summary>
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(fieldCount: 3);
}
