using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal.Tests.Rhythm;

public class RepolarisationRuleTests
{
    private static readonly PatientState Elevated = new() { StMillivolts = 0.25 };

    [Fact]
    public void The_end_of_an_episode_that_the_baseline_was_learned_in_is_no_alarm_but_its_return_is()
    {
        var alarms = new SimulatedBed(SimulatedBed.Script(Elevated, (90, 180, new())), 400).Alarms();

        Assert.InRange(Assert.Single(alarms, alarm => alarm.Kind == AlarmKind.St).Raised, 330, 360);
    }

    [Fact]
    public void A_move_through_zero_and_on_is_an_alarm()
    {
        var bed = new SimulatedBed(SimulatedBed.Script(Elevated, (90, 180, new() { StMillivolts = -0.2 })), 200);

        Assert.Contains(bed.Alarms(), alarm => alarm.Kind == AlarmKind.St);
    }

    [Fact]
    public void Paced_beats_have_no_ST_level()
    {
        var paced = new SimulatedBed("paced", 20).Run().SelectMany(output => output.Beats)
            .Where(beat => beat.Class == BeatClass.Paced).ToList();

        Assert.NotEmpty(paced);
        Assert.All(paced, beat => Assert.Equal((null, MissingReason.NotApplicable), (beat.StMicrovolts, beat.StMissing)));
    }

    [Fact]
    public void The_QTc_that_is_reported_is_the_one_that_raises_the_alarm()
    {
        var raising = new SimulatedBed(SimulatedBed.Script(new(100) { QtcMs = 540 }), 330).Run()
            .Single(output => output.AlarmChanges.Any(change => change.Kind == AlarmKind.Qtc));

        Assert.Equal(((ConditionBegan)raising.AlarmChanges[0]).Evidence["qtc_ms"], Math.Round(raising.QtcMs!.Value));
    }
}
