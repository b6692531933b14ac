using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;

namespace StreamEcg.Host.Access;

/// <summary>The least role that a route accepts, where that is not the default for its method.</summary>
internal sealed record RequiredRole(Role Role);

/// <summary>Closes every route and file by default: reading takes a viewer, and anything else a clinician.</summary>
internal static class AccessControl
{
    public static void AddAccessControl(
        this IServiceCollection services, AccountStore accounts, Exposure exposure, string? cookieName)
    {
        services.AddSingleton(accounts).AddSingleton(exposure).AddSingleton<LoginThrottle>().AddSingleton<EndedLogins>();

        // Keys in the data folder let logins outlive a restart, so that stations reconnect by themselves.
        services.AddDataProtection().SetApplicationName("StreamEcg")
            .PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(accounts.Folder, "keys")));

        services.AddAuthentication(CallerHandler.SchemeName)
            .AddScheme<AuthenticationSchemeOptions, CallerHandler>(CallerHandler.SchemeName, null)
            .AddCookie(options => LoginCookie.Configure(options, accounts.Folder, cookieName));

        var policy = new AuthorizationPolicyBuilder().RequireAuthenticatedUser().RequireAssertion(HasRequiredRole).Build();
        services.AddAuthorizationBuilder().SetDefaultPolicy(policy).SetFallbackPolicy(policy);
    }

    public static TRoute RequireRole<TRoute>(this TRoute route, Role role)
        where TRoute : IEndpointConventionBuilder => route.WithMetadata(new RequiredRole(role));

    public static Role LeastRole(IEnumerable<object> routeMetadata, bool isRead) =>
        routeMetadata.OfType<RequiredRole>().LastOrDefault()?.Role ?? (isRead ? Role.Viewer : Role.Clinician);

    private static bool HasRequiredRole(AuthorizationHandlerContext check) => check.Resource is HttpContext context
        && check.User.UserRole() >= LeastRole(
            context.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty, BrowserGuard.IsRead(context.Request));
}
