using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using StreamEcg.Actors.Wards;
using StreamEcg.Host.Access;
using StreamEcg.Host.Station;
using StreamEcg.Signal;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Host.Tests.Api;

/// <summary>
/// The web part in this process, over a <see cref="ScriptedWard"/>. Whatever address its settings name, it listens on 127.0.0.1,
/// so the rules for other addresses are tested without opening one. It has an account named after each role.
/// </summary>
internal sealed class ScriptedStation : IAsyncDisposable, ILoggerProvider, ILogger
{
    public const string Password = "correct horse battery";
    public const string EveryInterface = "http://0.0.0.0:0";

    // Hashing a password is slow on purpose, so all accounts share one hash.
    private static readonly Account Template = Account.Create("template", Role.Viewer, Password);

    private readonly ScratchFolder _folder = new();

    private ScriptedStation(Func<StationSettings, StationSettings> configure, TimeProvider time)
    {
        Accounts = new AccountStore(_folder.Root);
        foreach (var role in Enum.GetValues<Role>())
        {
            Accounts.Add((Template with { Name = role.Name(), Role = role }).WithToken(TokenOf(role)));
        }

        var settings = configure(new StationSettings(_folder.Root, "http://127.0.0.1:0") { AuditMegabytes = 2 });
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders().AddProvider(this);
        builder.Services.AddSingleton(time);
        builder.AddStation(settings);
        builder.WebHost.UseUrls($"{new Uri(settings.Urls).Scheme}://127.0.0.1:0");
        builder.Services.AddSingleton<IWard>(Ward).AddSingleton<IStayArchive>(_ => Archive ?? throw ArchiveFailure);
        App = builder.Build();
        App.MapStation();
    }

    public WebApplication App { get; }

    public ScriptedWard Ward { get; } = new();

    public AccountStore Accounts { get; }

    public IStayArchive? Archive { get; set; }

    /// <summary>What every route that reads a stay meets while there is no <see cref="Archive"/>.</summary>
    public Exception ArchiveFailure { get; set; } = new InvalidOperationException("secret cause");

    public ConcurrentQueue<string> Log { get; } = [];

    public Uri Address => new(App.Urls.Single());

    public static async Task<ScriptedStation> StartAsync(
        Func<StationSettings, StationSettings>? configure = null, TimeProvider? time = null)
    {
        var station = new ScriptedStation(configure ?? (settings => settings), time ?? TimeProvider.System);
        await station.App.StartAsync();
        return station;
    }

    public static Task<ScriptedStation> StartExposedAsync() => StartAsync(settings => settings with { Urls = EveryInterface });

    public static string TokenOf(Role role) => $"token-of-{role.Name()}";

    /// <summary>Checks that an answer is problem-details JSON with a status, and gives its detail.</summary>
    public static async Task<string> ProblemAsync(HttpStatusCode status, HttpResponseMessage response)
    {
        Assert.Equal(
            (status, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        return (string)(await response.Content.ReadFromJsonAsync<JsonObject>())!["detail"]!;
    }

    public HttpClient Client(Role? role = null) => new(new HttpClientHandler { AllowAutoRedirect = false, UseProxy = false })
    {
        BaseAddress = Address,
        DefaultRequestHeaders = { Authorization = role is { } known ? new("Bearer", TokenOf(known)) : null },
    };

    /// <summary>Opens the live stream. If that is refused the socket is closed, and has the status.</summary>
    public async Task<ClientWebSocket> ConnectAsync(params (string Name, string Value)[] headers)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        Array.ForEach(headers, header => socket.Options.SetRequestHeader(header.Name, header.Value));
        await socket.ConnectAsync(new Uri($"ws://{Address.Authority}/api/live"), default).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return socket;
    }

    public async ValueTask DisposeAsync()
    {
        await App.StopAsync();
        await App.DisposeAsync();
        _folder.Dispose();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Log.Enqueue($"{logLevel}: {formatter(state, exception)} {exception}");

    void IDisposable.Dispose()
    {
    }
}
