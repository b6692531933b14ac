using System.Globalization;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http.HttpResults;
using StreamEcg.Host.Audit;

namespace StreamEcg.Host.Access;

internal sealed record LoginRequest(string Name, string Password);

/// <summary>The caller, and whether they have logged in or are trusted for being on this machine.</summary>
internal sealed record SessionResponse(string Name, Role Role, bool LoggedIn);

/// <summary>Logging in and out.</summary>
internal static class SessionRoutes
{
    private const string Cookies = CookieAuthenticationDefaults.AuthenticationScheme;

    // Checked in place of an unknown user, so that the time of the answer does not tell which names exist.
    private static readonly Lazy<Account> Decoy = new(() => Account.Create("decoy", Role.Viewer, Account.NewSecret()));

    public static void MapSession(this IEndpointRouteBuilder routes)
    {
        var session = routes.MapGroup("/api/session").WithTags("Session");
        session.MapGet("", Describe).WithSummary("Who is calling");
        session.MapPost("", LogIn).AllowAnonymous().WithSummary("Log in and receive a cookie")
            .ProducesProblem(StatusCodes.Status429TooManyRequests);
        session.MapDelete("", LogOut).RequireRole(Role.Viewer).WithSummary("End this login and its live streams");
    }

    private static SessionResponse Describe(ClaimsPrincipal caller) =>
        new(caller.UserName(), caller.UserRole()!.Value, caller.UserName() != Callers.LocalName);

    private static async Task<Results<Ok<SessionResponse>, ProblemHttpResult>> LogIn(
        LoginRequest login, HttpContext context, AccountStore accounts, LoginThrottle throttle, AuditLog audit)
    {
        var address = context.Connection.RemoteIpAddress?.ToString() ?? "";
        var name = login.Name.Trim();
        var account = accounts.Find(name);

        // Only an account's name is logged: what else is typed there is often a password.
        var failure = audit.Entry(AuditAction.LoginFailed, account?.Name, context);
        if (name.Length > Account.MaxNameLength || login.Password.Length > Account.MaxPasswordLength)
        {
            audit.RecordFolded(failure);
            return Refusal();
        }

        if (throttle.TryBegin(name, address) is { } wait)
        {
            audit.RecordFolded(failure with { Action = AuditAction.LoginThrottled });
            context.Response.Headers.RetryAfter = Math.Ceiling(wait.TotalSeconds).ToString(CultureInfo.InvariantCulture);
            return TypedResults.Problem(
                $"Too many wrong passwords. Try again in {Math.Ceiling(wait.TotalMinutes)} min.",
                statusCode: StatusCodes.Status429TooManyRequests);
        }

        var decoy = Decoy.Value;
        if (!(account ?? decoy).HasPassword(login.Password) || account is null)
        {
            audit.Record(failure);
            return Refusal();
        }

        throttle.Succeed(name, address);
        var caller = LoginCookie.NewLogin(account);
        await context.SignInAsync(Cookies, caller);
        audit.Record(audit.Entry(AuditAction.Login, account.Name, context));
        return TypedResults.Ok(Describe(caller));
    }

    private static async Task<SignOutHttpResult> LogOut(HttpContext context, EndedLogins ended, AuditLog audit)
    {
        if ((await context.AuthenticateAsync(Cookies)).Principal is { } caller)
        {
            ended.Add(caller.LoginId()!);
            audit.Record(audit.Entry(AuditAction.Logout, caller.UserName(), context));
        }

        return TypedResults.SignOut(authenticationSchemes: [Cookies]);
    }

    private static ProblemHttpResult Refusal() =>
        TypedResults.Problem("The name or the password is wrong.", statusCode: StatusCodes.Status401Unauthorized);
}
