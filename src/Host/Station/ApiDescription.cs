using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.Options;
using Microsoft.OpenApi;
using StreamEcg.Host.Access;
using StreamEcg.Host.Api;
using StreamEcg.Signal;

namespace StreamEcg.Host.Station;

/// <summary>Adds to the OpenAPI description what holds for every route: credentials, roles and the form of errors.</summary>
internal static class ApiDescription
{
    private const string TokenScheme = "token";
    private const string CookieScheme = "cookie";
    private const string ProblemSchema = nameof(ProblemDetails);

    public static void AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options => options
            .AddDocumentTransformer(DescribeDocument)
            .AddOperationTransformer(DescribeOperation)
            .AddSchemaTransformer(DescribeSamples));

    private static Task DescribeSamples(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancel)
    {
        if (context.JsonTypeInfo.Type == typeof(Samples))
        {
            schema.Type = JsonSchemaType.Array;
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.Number | JsonSchemaType.Null };
            schema.Description = "Millivolts if the lead is calibrated; null where a sample is missing.";
        }

        return Task.CompletedTask;
    }

    private static Task DescribeDocument(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancel)
    {
        document.Info.Title = "StreamEcg";
        document.Info.Description = "Live beds, alarms and stored stays. Research software, not a certified medical device.";
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            [TokenScheme] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
            [CookieScheme] = new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.ApiKey,
                In = ParameterLocation.Cookie,
                Name = context.ApplicationServices.GetRequiredService<IOptionsMonitor<CookieAuthenticationOptions>>()
                    .Get(CookieAuthenticationDefaults.AuthenticationScheme).Cookie.Name,
            },
        };
        return Task.CompletedTask;
    }

    private static async Task DescribeOperation(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (!metadata.OfType<IAllowAnonymous>().Any())
        {
            var role = AccessControl.LeastRole(metadata, isRead: context.Description.HttpMethod == HttpMethods.Get);
            operation.Description = $"{operation.Description} Least role: {role.Name()}.".TrimStart();
            operation.Security =
            [
                new() { [new OpenApiSecuritySchemeReference(TokenScheme, context.Document)] = [] },
                new() { [new OpenApiSecuritySchemeReference(CookieScheme, context.Document)] = [] },
            ];
        }

        var problem = await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancel);
        context.Document!.AddComponent(ProblemSchema, problem);
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "The request was refused or failed; `detail` says why.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(ProblemSchema, context.Document) },
            },
        };
    }
}
