using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Rhythm.Rules;
using static StreamEcg.Signal.Rhythm.AlarmKind;

namespace StreamEcg.Signal.Tests.Rhythm;

public class RepeatTests
{
    private const int Hertz = 100;

    private readonly RepeatJudge _judge = new(new SampleRate(Hertz));

    [Theory]
    [InlineData(Af, Af, 600, true)]
    [InlineData(Af, Af, 601, false)]
    [InlineData(PvcRate, Bigeminy, 60, true)]
    [InlineData(Bigeminy, PvcRate, 60, true)]
    [InlineData(PvcRate, Nsvt, 60, false)]
    [InlineData(Vt, Vt, 10, false)]
    [InlineData(LeadsOff, LeadsOff, 10, false)]
    internal void Only_a_low_or_medium_condition_soon_after_its_like_is_a_repeat(
        AlarmKind first, AlarmKind second, int lullSeconds, bool isRepeat)
    {
        Assert.False(IsRepeat(first, 0, 3000));
        Assert.Equal(isRepeat, IsRepeat(second, 3000 + lullSeconds, 4000));
    }

    [Fact]
    public void A_slow_decline_is_measured_from_what_was_last_announced()
    {
        double[] rates = [49, 47, 45, 43, 42];

        var repeats = rates.Select((rate, i) => IsRepeat(HrLow, 100 * i, (100 * i) + 10, ("rate_bpm", rate))).ToList();

        Assert.Equal([false, true, true, false, true], repeats);
    }

    [Theory]
    [InlineData("II", 130, true)]
    [InlineData("II", 170, false)]
    [InlineData("II", -110, false)]
    [InlineData("V5", 110, false)]
    public void An_ST_change_is_news_if_larger_reversed_or_in_another_lead(string lead, double microvolts, bool isRepeat)
    {
        IsRepeat(St, 0, 10, ("st_change_II_uv", 110));

        Assert.Equal(isRepeat, IsRepeat(St, 100, 110, ($"st_change_{lead}_uv", microvolts)));
    }

    [Fact]
    public void A_repeat_that_gets_worse_while_it_stands_is_announced_then()
    {
        var bed = new SimulatedBed(SimulatedBed.Script(new(), (20, 25, new(123)), (70, 25, new(123)), (95, 25, new(137))), 125);

        var raised = Raised(bed.Run(), HrHigh);

        Assert.Equal([false, true, false], raised.Select(alarm => alarm.IsRepeat));
        Assert.InRange(raised[2].RaisedSample, bed.At(95), bed.At(105));
    }

    [Fact]
    public void After_a_change_of_limits_the_next_condition_is_announced()
    {
        var bed = new SimulatedBed(SimulatedBed.Script(new(), (20, 25, new PatientState(45)), (70, 25, new(45))), 100);

        Assert.Equal([false, true], Raised(bed.Run(), HrLow).Select(alarm => alarm.IsRepeat));
        var limits = AlarmLimits.Ccu.With(new Dictionary<string, double> { ["hr-low-bpm"] = 48 });
        Assert.Equal([false, false], Raised(bed.Run(order: (60, new UseLimits(limits))), HrLow).Select(alarm => alarm.IsRepeat));
    }

    private static List<ConditionBegan> Raised(List<AnalysisOutput> outputs, AlarmKind kind) =>
        [.. outputs.SelectMany(output => output.AlarmChanges.OfType<ConditionBegan>()).Where(alarm => alarm.Kind == kind)];

    private bool IsRepeat(AlarmKind kind, int fromSeconds, int toSeconds, params (string Name, double Value)[] evidence)
    {
        var began = new ConditionBegan(
            kind, fromSeconds * Hertz, fromSeconds * Hertz, evidence.ToDictionary(value => value.Name, value => value.Value));
        var judged = (ConditionBegan)_judge.Judge(began);
        _judge.Judge(new ConditionEnded(kind, toSeconds * Hertz));
        return judged.IsRepeat;
    }
}
