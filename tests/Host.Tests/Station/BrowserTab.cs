using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace StreamEcg.Host.Tests.Station;

/// <summary>
/// A page under test. Disposing it fails the test if a script threw, the content security policy was broken, or anything was
/// asked of another server.
/// </summary>
public sealed class BrowserTab : IAsyncDisposable
{
    /// <summary>Only there so that a hang fails its test instead of the whole run.</summary>
    public const float DeadlineMs = 120_000;

    private const float PollMs = 100;

    private readonly ConcurrentQueue<string> _faults = [];

    static BrowserTab() => Assertions.SetDefaultExpectTimeout(DeadlineMs);

    public BrowserTab(IPage page, Uri server)
    {
        Page = page;
        page.Context.SetDefaultTimeout(DeadlineMs);
        page.Context.WebError += (_, error) => _faults.Enqueue(error.Error);
        page.Context.Console += (_, message) => NoteIf(message.Text.Contains("Content Security Policy"), message.Text);
        page.Context.Request += (_, request) =>
        {
            Requests.Enqueue($"{request.Method} {request.Url}");
            NoteIf(!server.IsBaseOf(new Uri(request.Url)), request.Url);
        };
    }

    public IPage Page { get; }

    /// <summary>The method and address of every request so far.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Region(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    public ILocator Tile(string bed) => Page.Locator($"[data-bed='{bed}']");

    /// <summary>Waits until a script, which is given the element, returns true.</summary>
    public async Task UntilAsync(ILocator element, string script, object? argument = null)
    {
        for (var waitedMs = 0f; !await element.EvaluateAsync<bool>(script, argument); waitedMs += PollMs)
        {
            Assert.True(waitedMs < DeadlineMs, $"It never came true: {script}");
            await Page.WaitForTimeoutAsync(PollMs);
        }
    }

    /// <summary>Waits until a canvas has a colour in at least some of its columns, to the right of the leads' names.</summary>
    public Task UntilDrawnAsync(ILocator canvas, int[] rgb, int columns) => UntilAsync(canvas, """
        (canvas, [rgb, wanted]) => {
          const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const columns = new Set();
          for (let i = 0; i < data.length; i += 4) {
            if ((i / 4) % width > 70 && data[i + 3] > 100 && rgb.every((level, c) => Math.abs(data[i + c] - level) < 40)) {
              columns.add((i / 4) % width);
            }
          }
          return columns.size >= wanted;
        }
        """, new object[] { rgb, columns });

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.Empty(_faults);
    }

    private void NoteIf(bool isFault, string text)
    {
        if (isFault)
        {
            _faults.Enqueue(text);
        }
    }
}
