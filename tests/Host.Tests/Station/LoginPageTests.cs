using Microsoft.Playwright;
using StreamEcg.Host.Access;
using static Microsoft.Playwright.Assertions;

namespace StreamEcg.Host.Tests.Station;

[Collection(SimulatedWard.Collection)]
public sealed class LoginPageTests(SimulatedWard ward) : IDisposable
{
    private const string Password = "correct horse battery";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [BrowserFact]
    public async Task A_login_leads_to_the_view_asked_for_and_outlives_a_crash_of_the_server()
    {
        new AccountStore(_folder.Root).Add(Account.Create("nurse", Role.Viewer, Password));
        await File.WriteAllTextAsync(_folder.PathOf("ward.conf"), "streamecg.station.require-login = on");
        await using var server = await ServerProcess.StartAsync(
            "--bed", "1=sim:sinus", "--config", _folder.PathOf("ward.conf"), "--data", _folder.Root);
        await using var tab = await ward.Browser.OpenAsync(server.Url);
        var (notice, rate) = (tab.Page.GetByText("Connection lost"), tab.Page.Locator("[data-figure=hr]"));

        await tab.Page.GotoAsync("/#/beds/1");
        await tab.Page.GetByLabel("User name").FillAsync("nurse");
        await tab.Page.GetByLabel("Password").FillAsync("not the password");
        await tab.Button("Log in").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("wrong");
        await tab.Page.GetByLabel("Password").FillAsync(Password);
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Link("Print strip")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator(".user")).ToHaveTextAsync("nurse viewer");
        await Expect(tab.Button("Discharge")).ToHaveCountAsync(0);
        await tab.UntilAsync(rate, "rate => Number(rate.textContent) > 0");

        await server.KillAsync();
        await Expect(notice).ToBeVisibleAsync();
        await Expect(rate).ToHaveTextAsync("–");
        await using var restarted = await server.StartAgainAsync();
        await Expect(notice).ToBeHiddenAsync();

        await tab.Button("Log out").ClickAsync();
        await Expect(tab.Button("Log in")).ToBeVisibleAsync();
        await tab.Page.GotoAsync("/");
        await Expect(tab.Button("Log in")).ToBeVisibleAsync();
    }
}
