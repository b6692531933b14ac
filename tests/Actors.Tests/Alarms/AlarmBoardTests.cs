using Microsoft.Extensions.Time.Testing;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Alarms;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;
using static StreamEcg.Signal.Rhythm.AlarmKind;

namespace StreamEcg.Actors.Tests.Alarms;

public class AlarmBoardTests
{
    private readonly FakeTimeProvider _time = new() { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) };
    private AlarmBoard _board = AlarmBoard.Empty;
    private int _count;

    private IEnumerable<AlarmKind> Shown => _board.StatusAt(_time.GetUtcNow()).Select(alarm => alarm.Kind);

    private IEnumerable<AlarmKind> Sounding =>
        _board.StatusAt(_time.GetUtcNow()).Where(alarm => alarm.IsSounding).Select(alarm => alarm.Kind);

    [Theory, InlineData(AlarmKind.Af, false), InlineData(AlarmKind.PvcRate, false), InlineData(AlarmKind.Vf, true)]
    internal void Only_a_high_alarm_sounds_again_by_itself(AlarmKind kind, bool soundsAgain)
    {
        var at = DateTimeOffset.UnixEpoch;
        var board = AlarmBoard.Empty.Apply(new AlarmRaised(at, "a", kind, 0, 0, new Dictionary<string, double>()))
            .Apply(new AlarmAcknowledged(at, "a", "kim"));

        Assert.Equal(soundsAgain, Assert.Single(board.StatusAt(at.AddHours(1))).IsSounding);
    }

    [Fact]
    public void A_repeat_is_shown_in_silence_and_silences_nothing_else()
    {
        Raise(HrLow);
        Raise(Pause, isRepeat: true);

        Assert.Equal([HrLow, Pause], Shown);
        Assert.Equal([HrLow], Sounding);
    }

    [Fact]
    public void A_high_alarm_stays_until_it_has_ended_and_been_acknowledged()
    {
        var (vt, brady, af) = (Raise(Vt), Raise(ExtremeBrady), Raise(Af));
        Acknowledge(brady);
        Assert.Equal([Vt, ExtremeBrady, Af], Shown);

        Array.ForEach([vt, brady, af], End);
        Assert.Equal([Vt], Sounding);
        Acknowledge(vt);
        Assert.Empty(Shown);
    }

    [Fact]
    public void Acknowledging_silences_for_two_minutes_even_a_condition_that_comes_and_goes()
    {
        var first = Raise(HrHigh);
        Acknowledge(first);
        End(first);
        Raise(HrHigh);
        _time.Advance(TimeSpan.FromSeconds(119));
        Assert.Empty(Sounding);

        _time.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal([HrHigh], Sounding);
    }

    [Fact]
    public void Of_related_alarms_only_the_worst_sounds()
    {
        Array.ForEach([HrHigh, Nsvt, PvcRate, ExtremeTachy, St, Noisy, LeadsOff], kind => Raise(kind));
        var vt = Raise(Vt);
        Assert.Equal([Vt, St, LeadsOff], Sounding);

        Acknowledge(vt);
        Assert.Equal([St, LeadsOff], Sounding);
    }

    [Fact]
    public void A_new_high_alarm_breaks_through_any_silence()
    {
        Acknowledge(Raise(Vf));
        var vt = Raise(Vt);
        Assert.Equal([Vt], Sounding);

        Acknowledge(vt);
        End(vt);
        Raise(Vt);
        Assert.Equal([Vt], Sounding);
    }

    [Fact]
    public void Unattended_the_highest_priority_always_sounds_and_the_list_is_bounded()
    {
        var random = new Random(7);
        for (var step = 0; step < 1000; step++)
        {
            var kind = random.GetItems(Enum.GetValues<AlarmKind>(), 1)[0];
            if (_board.Active(kind) is { } standing)
            {
                End(standing.Raised.AlarmId);
            }
            else
            {
                Raise(kind);
            }

            Assert.Equal(
                Shown.Max(shown => (AlarmPriority?)shown.Priority()), Sounding.Max(heard => (AlarmPriority?)heard.Priority()));
        }

        Assert.Equal(AlarmBoard.MaxShownPerKind, Shown.Count(kind => kind == Vt));
    }

    [Fact]
    public void A_bed_that_stops_reporting_is_shown_with_an_alarm_and_without_figures()
    {
        var board = new BedBoard([new BedSettings("1", "sim:sinus", new AnalysisMethods(), AlarmLimits.Ccu)], _time);
        var streaming = board.Find("1")! with { State = BedState.Streaming, Alarms = [], Figures = new(70, 0, []) };
        board.Publish(streaming);
        Assert.Equal(streaming, board.Find("1"));

        _time.Advance(BedBoard.MaxReportAge);
        Assert.True(board.Find("1") is { State: BedState.SignalLost, Figures.HeartRateBpm: null });
        Assert.True(board.Find("1")!.Alarms is [{ Kind: DeviceLost, IsSounding: true }]);
        Assert.True(board.TryAcknowledge("1", board.Find("1")!.Alarms[0].Id, "kim"));
        Assert.False(board.Find("1")!.Alarms[0].IsSounding);
    }

    private string Raise(AlarmKind kind, bool isRepeat = false)
    {
        var id = $"alarm-{++_count}";
        Apply(new AlarmRaised(_time.GetUtcNow(), id, kind, 0, 0, new Dictionary<string, double>()) { IsRepeat = isRepeat });
        return id;
    }

    private void End(string id) => Apply(new AlarmEnded(_time.GetUtcNow(), id, 0, IsCutShort: false));

    private void Acknowledge(string id) => Apply(new AlarmAcknowledged(_time.GetUtcNow(), id, "kim"));

    private void Apply(StayEvent fact) => _board = _board.Apply(fact);
}
