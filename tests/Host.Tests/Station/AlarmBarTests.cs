using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;
using static StreamEcg.Host.Tests.Station.StagedWard;

namespace StreamEcg.Host.Tests.Station;

[Collection(SimulatedWard.Collection)]
public sealed class AlarmBarTests(SimulatedWard shared)
{
    private static readonly LocatorAssertionsToBeInViewportOptions Whole = new() { Ratio = 1 };

    [BrowserFact]
    public async Task A_repeat_is_marked_as_one_and_leaves_the_keyboard_to_an_alarm_that_sounds()
    {
        await using var ward = await OpenAsync(shared.Browser, bedCount: 2);
        var repeat = Alarm(1, "hr-low", "medium") with { IsRepeat = true };

        await ward.ShowAsync(repeat);
        await ward.ShowAsync(repeat, Alarm(2, "af", "medium"));

        await Expect(ward.Tab.Tile("1").GetByText("repeat")).ToBeVisibleAsync();
        await Expect(ward.Tab.Page.Locator("[data-alarm][aria-current]")).ToContainTextAsync("A-Fib");
    }

    [BrowserFact]
    public async Task Acknowledged_alarms_stay_in_the_bar_marked_as_silent_however_many_others_sound()
    {
        await using var ward = await OpenAsync(shared.Browser, bedCount: 16);
        var (fibrillation, atrial) = (Alarm(1, "vf"), Alarm(2, "af", "medium"));
        StagedAlarm[] silent = [fibrillation with { IsAcknowledged = true }, atrial with { IsAcknowledged = true }];

        await ward.ShowAsync([.. silent, Alarm(1, "noisy", "technical"), .. Others(3, 5, "hr-high", "medium")]);
        await ExpectSilentAsync("V-Fib");
        await ExpectSilentAsync("A-Fib");

        await ward.ShowAsync([.. silent, .. Others(3, 14, "vt", "high"), .. Others(3, 14, "hr-high", "medium")]);
        await ExpectSilentAsync("V-Fib");
        await Expect(ward.Bar.Locator("li[data-priority=high]")).ToHaveCountAsync(15);
        await Expect(ward.Tab.Button("15 more")).ToBeVisibleAsync();

        await ward.Tab.Page.SetViewportSizeAsync(390, 800);
        await ward.ShowAsync([.. silent, .. Others(3, 2, "hr-high", "medium")]);
        await ExpectSilentAsync("V-Fib");

        async Task ExpectSilentAsync(string name)
        {
            var alarm = ward.Bar.GetByRole(AriaRole.Listitem).Filter(new() { HasText = name });
            await Expect(alarm.GetByRole(AriaRole.Img, new() { Name = "Acknowledged by kim" })).ToBeInViewportAsync(Whole);
            Assert.Null(await alarm.GetAttributeAsync("data-sounding"));
        }

        static IEnumerable<StagedAlarm> Others(int firstBed, int count, string kind, string priority) =>
            Enumerable.Range(firstBed, count).Select(bed => Alarm(bed, kind, priority));
    }

    [BrowserFact]
    public async Task The_key_acts_on_the_selected_alarm_when_another_takes_the_first_place()
    {
        await using var ward = await OpenAsync(shared.Browser, bedCount: 2);
        await ward.ShowAsync(Alarm(1, "vt"));
        await ward.PassAsync(NoticeMs);

        await ward.ShowAsync(Alarm(1, "vt"), Alarm(2, "vf", raisedS: 1));
        await Expect(ward.Bar.GetByRole(AriaRole.Listitem).First).ToContainTextAsync("V-Fib");
        await Expect(Selected(ward)).ToContainTextAsync("V-Tach");
        await Expect(Selected(ward)).ToHaveCSSAsync("outline-style", "solid");
        await AcknowledgeByKeyAsync(ward);
        Assert.Equal(["vt-1"], ward.Acknowledged);

        await ward.Tab.Page.Keyboard.PressAsync("n");
        await Expect(Selected(ward)).ToContainTextAsync("V-Fib");
        await AcknowledgeByKeyAsync(ward);
        Assert.Equal(["vt-1", "vf-2"], ward.Acknowledged);
    }

    [BrowserFact]
    public async Task The_key_waits_when_the_selected_alarm_has_gone_or_has_been_pushed_out()
    {
        await using var ward = await OpenAsync(shared.Browser, bedCount: 5);
        await ward.ShowAsync(Alarm(1, "vt", raisedS: 1), Alarm(2, "af", "medium"));
        await ward.PassAsync(NoticeMs);

        await ward.ShowAsync(Alarm(2, "af", "medium"));
        await ward.Tab.Page.Keyboard.PressAsync("a");
        await Expect(ward.Tab.Page.GetByText("nothing was acknowledged")).ToBeVisibleAsync();
        await ward.PassAsync(NoticeMs);

        await ward.ShowAsync(Alarm(2, "af", "medium"), Alarm(3, "vf", raisedS: 2), Alarm(4, "vt"), Alarm(5, "vt"));
        await ward.PassAsync(NoticeMs - 100);
        await ward.Tab.Page.Keyboard.PressAsync("a");
        await Expect(Selected(ward)).ToHaveCSSAsync("outline-style", "dashed");
        await ward.PassAsync(100);
        await AcknowledgeByKeyAsync(ward);

        Assert.Equal(["vf-3"], ward.Acknowledged);
    }

    [BrowserFact]
    public async Task A_click_does_nothing_to_an_alarm_that_has_just_moved_under_the_pointer()
    {
        await using var ward = await OpenAsync(shared.Browser, bedCount: 2);
        await MissThenHitAsync(ward.Bar);
        await ward.Tab.Page.Keyboard.PressAsync("l");
        await MissThenHitAsync(ward.Tab.Page.GetByRole(AriaRole.Dialog));

        Assert.Equal(["vf-2", "vf-2"], ward.Acknowledged);

        async Task MissThenHitAsync(ILocator list)
        {
            await ward.ShowAsync(Alarm(1, "vt"), Alarm(2, "af", "medium"));
            await ward.PassAsync(NoticeMs);
            var button = (await list.GetByLabel("Acknowledge V-Tach").BoundingBoxAsync())!;
            var link = (await list.GetByText("V-Tach", new() { Exact = true }).BoundingBoxAsync())!;

            await ward.ShowAsync(Alarm(1, "vt"), Alarm(2, "vf", raisedS: 1));
            await ClickAsync(button);
            await ClickAsync(link);
            await Expect(ward.Tab.Page.GetByText("The alarms have just moved")).ToBeVisibleAsync();
            Assert.DoesNotContain("beds", ward.Tab.Page.Url);

            await ward.PassAsync(NoticeMs);
            await ward.Tab.Page.RunAndWaitForResponseAsync(() => ClickAsync(button), "**/acknowledge");
        }

        Task ClickAsync(LocatorBoundingBoxResult box) =>
            ward.Tab.Page.Mouse.ClickAsync(box.X + (box.Width / 2), box.Y + (box.Height / 2));
    }

    [BrowserFact]
    public async Task An_alarm_from_before_a_change_of_patient_says_so_and_is_acknowledged_apart()
    {
        await using var ward = await OpenAsync(shared.Browser, bedCount: 1);
        var earlier = Alarm(1, "vt") with { IsOfPreviousStay = true };

        await ward.ShowAsync(earlier);
        await Expect(ward.Tab.Tile("1").GetByText("before patient change")).ToBeInViewportAsync(Whole);
        await Expect(ward.Bar.GetByRole(AriaRole.Link)).ToContainTextAsync("before patient change");
        await Expect(ward.Bar.GetByRole(AriaRole.Link)).ToHaveAttributeAsync("href", "/#/history");

        await ward.ShowAsync(earlier, Alarm(1, "vt", raisedS: 1));
        await ward.PassAsync(NoticeMs);
        await ward.Tab.Page.RunAndWaitForResponseAsync(
            () => ward.Tab.Button("Acknowledge V-Tach, bed 1").ClickAsync(), "**/vt-1/acknowledge");
        Assert.Equal(["vt-1"], ward.Acknowledged);
    }

    private static ILocator Selected(StagedWard ward) => ward.Bar.Locator("[aria-current]");

    private static Task<IResponse> AcknowledgeByKeyAsync(StagedWard ward) =>
        ward.Tab.Page.RunAndWaitForResponseAsync(() => ward.Tab.Page.Keyboard.PressAsync("a"), "**/acknowledge");
}
