using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.Extensions.Options;
using StreamEcg.Host.Api;
using StreamEcg.Signal;

namespace StreamEcg.Host.Access;

/// <summary>
/// Tells who is calling: by a token, else by a login cookie, else by being on this machine while no login is needed.
/// </summary>
internal sealed class CallerHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, AccountStore accounts,
    Exposure exposure)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string SchemeName = "Caller";

    private const string BearerPrefix = "Bearer ";
    private static readonly string[] ProxyHeaders = ["Forwarded", "X-Forwarded-For", "X-Real-IP", "Via"];

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var header = Request.Headers.Authorization.ToString();
        if (header.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase))
        {
            return accounts.FindByToken(header[BearerPrefix.Length..].Trim()) is { } owner
                ? AuthenticateResult.Success(new(Callers.Create(SchemeName, owner), SchemeName))
                : AuthenticateResult.Fail("The token is unknown or revoked.");
        }

        var login = await Context.AuthenticateAsync(CookieAuthenticationDefaults.AuthenticationScheme);
        if (login.Succeeded && accounts.FindByLogin(login.Principal) is { } account)
        {
            var caller = Callers.Create(SchemeName, account).WithLogin(login.Principal.LoginId()!);
            return AuthenticateResult.Success(new(caller, SchemeName));
        }

        return !exposure.NeedsLogin && IsFromThisMachine()
            ? AuthenticateResult.Success(new(Callers.Create(SchemeName, Callers.LocalName, Role.Admin, ""), SchemeName))
            : AuthenticateResult.NoResult();
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        var isPageVisit = BrowserGuard.IsRead(Request) && Request.Path.Value!.EndsWith('/')
            && Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
        if (isPageVisit)
        {
            Response.Redirect("/login/");
            return Task.CompletedTask;
        }

        Response.Headers.WWWAuthenticate = "Bearer";
        return Problems.Write(Context, StatusCodes.Status401Unauthorized,
            "Log in, or send a token from `streamecg user token` as 'Authorization: Bearer TOKEN'.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Problems.Write(Context, StatusCodes.Status403Forbidden, $"The {Context.User.UserRole()?.Name()} role may not do this.");

    // A proxy on this machine makes everyone's requests arrive from loopback.
    private bool IsFromThisMachine() =>
        Exposure.IsLoopback(Context.Connection.RemoteIpAddress) && !ProxyHeaders.Any(Request.Headers.ContainsKey);
}
