using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal.Tests.Rhythm;

public class AfRuleTests
{
    [Theory]
    [InlineData(55, 1)]
    [InlineData(80, 2)]
    [InlineData(110, 1)]
    [InlineData(125, 3)]
    [InlineData(145, 2)]
    public void Fibrillation_is_found_at_any_ventricular_rate(double bpm, int leads)
    {
        var scenario = SimulatedBed.Script(new(), (30, 100, new(bpm, NativeRhythm.AtrialFibrillation)));

        var alarm = Assert.Single(new SimulatedBed(scenario, 160, leads: leads).Alarms(), alarm => alarm.Kind == AlarmKind.Af);

        Assert.InRange(alarm.Raised, 58, 85);
        Assert.InRange(alarm.End, 115, 136);
    }

    [Fact]
    public void Fibrillation_goes_on_when_the_ventricles_become_far_slower()
    {
        PatientState fast = new(110, NativeRhythm.AtrialFibrillation), slow = fast with { RateBpm = 36 };

        var alarms = new SimulatedBed(SimulatedBed.Script(new(), (20, 60, fast), (80, 15, slow)), 125).Alarms();

        Assert.InRange(Assert.Single(alarms, alarm => alarm.Kind == AlarmKind.Af).End, 90, 100);
    }

    [Fact]
    public void Twenty_seconds_of_fibrillation_are_too_few()
    {
        var scenario = SimulatedBed.Script(new(), (30, 20, new(90, NativeRhythm.AtrialFibrillation)));

        Assert.Empty(new SimulatedBed(scenario, 90).Alarms());
    }

    [Fact]
    public void Frequent_ectopic_beats_are_no_fibrillation()
    {
        var bed = new SimulatedBed(SimulatedBed.Script(new(85) { EctopicShare = 0.5 }), 180);

        Assert.DoesNotContain(bed.Alarms(), alarm => alarm.Kind == AlarmKind.Af);
    }
}
