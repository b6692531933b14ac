using System.Security.Claims;
using System.Text.Json;
using Microsoft.AspNetCore.Diagnostics;
using StreamEcg.Domain.Refusals;
using StreamEcg.Signal;
using StreamEcg.Storage.Databases;

namespace StreamEcg.Host.Api;

/// <summary>Turns refusals into problem-details JSON (RFC 9457), whatever the caller says it accepts.</summary>
internal sealed class Problems(Func<ClaimsPrincipal, bool> mayReadDetail) : IExceptionHandler
{
    /// <summary>A hundred times the largest real request, a bed's whole set of limits.</summary>
    public const int MaxRequestBytes = 128 * 1024;

    public static Task Write(HttpContext context, int status, string? detail) =>
        TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    /// <summary>For answers that would otherwise be a bare status.</summary>
    public static Task WriteForStatus(HttpContext context) => Write(context, context.Response.StatusCode, Explain(context));

    public async ValueTask<bool> TryHandleAsync(
        HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        if (Explain(exception) is not var (status, detail))
        {
            return false;
        }

        await Write(httpContext, status, mayReadDetail(httpContext.User) ? detail : AdminDetail.Remove(detail));
        return true;
    }

    private static string? Explain(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => "There is nothing at this address. /openapi/v1.json lists the routes.",
        StatusCodes.Status405MethodNotAllowed => $"This route does not take {context.Request.Method}.",
        StatusCodes.Status413PayloadTooLarge => $"A request's body may have {MaxRequestBytes} bytes at most.",
        StatusCodes.Status415UnsupportedMediaType => "Send the body as JSON, with 'Content-Type: application/json'.",
        StatusCodes.Status500InternalServerError => "The server failed; its log has the cause.",
        _ => null,
    };

    private static (int Status, string Detail)? Explain(Exception exception) => exception switch
    {
        RefusedException { Kind: RefusalKind.NotFound } => (StatusCodes.Status404NotFound, exception.Message),
        RefusedException { Kind: RefusalKind.Conflict } => (StatusCodes.Status409Conflict, exception.Message),
        RefusedException { Kind: RefusalKind.Unavailable } => (StatusCodes.Status503ServiceUnavailable, exception.Message),
        RefusedException { Kind: RefusalKind.Damaged } => (StatusCodes.Status500InternalServerError, exception.Message),
        InputException => (StatusCodes.Status400BadRequest, exception.Message),
        _ when Database.IsFault(exception) => (StatusCodes.Status503ServiceUnavailable, Database.Explain(exception)),
        BadHttpRequestException { InnerException: JsonException json } => (StatusCodes.Status400BadRequest,
            $"The body is not the JSON that this route takes: look at {json.Path ?? "$"}, and for missing or unknown members. " +
            "/openapi/v1.json describes it."),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        _ => null,
    };
}
