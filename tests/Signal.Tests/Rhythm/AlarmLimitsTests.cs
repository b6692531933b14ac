using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal.Tests.Rhythm;

public class AlarmLimitsTests
{
    [Theory]
    [InlineData("hr-lo-bpm", 50, "hr-low-bpm")]
    [InlineData("asystole-s", 30, "from 2.5 to 8")]
    [InlineData("asystole-s", double.NaN, "from 2.5 to 8")]
    [InlineData("vt-beats", 5.5, "whole number")]
    [InlineData("extreme-brady-beats", 1, "2 or more")]
    [InlineData("hr-low-bpm", 35, "extreme-brady-bpm (40) must not be above hr-low-bpm (35)")]
    public void A_bad_limit_is_refused_with_its_mend(string key, double value, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Limits((key, value))).Message, StringComparison.Ordinal);

    [Fact]
    public void Every_profile_passes_its_own_checks() =>
        Assert.All(AlarmLimits.Profiles, profile => Assert.Equal(profile, profile.With(profile.Values)));

    [Fact]
    public void Arrest_and_technical_alarms_cannot_be_switched_off() => Assert.All(
        [AlarmKind.Asystole, AlarmKind.Vf, AlarmKind.LeadsOff, AlarmKind.Noisy, AlarmKind.DeviceLost, AlarmKind.Storage],
        kind => Assert.Throws<InputException>(() => AlarmLimits.Ccu.Switch(kind, isOn: false)));

    [Theory]
    [InlineData("hr-low", "hr-low-bpm", 41)]
    [InlineData("hr-high", "hr-high-bpm", 138)]
    [InlineData("extreme-brady", "extreme-brady-bpm", 28)]
    [InlineData("extreme-tachy", "extreme-tachy-bpm", 180)]
    [InlineData("pause", "pause-s", 3.5)]
    [InlineData("nsvt", "nsvt-beats", 5)]
    [InlineData("vt", "vt-bpm", 190)]
    [InlineData("af", "af-s", 200)]
    [InlineData("st", "st-mv", 0.4)]
    [InlineData("pvc-rate", "pvc-rate-per-min", 40)]
    [InlineData("bigeminy", "bigeminy-beats", 25)]
    public void A_wider_limit_keeps_the_alarm_away(string name, string key, double value) =>
        Assert.DoesNotContain(new SimulatedBed(name, 220).Alarms(Limits((key, value))), alarm => alarm.Kind.Name() == name);

    [Fact]
    public void A_limit_takes_effect_where_it_is_changed()
    {
        var alarm = Assert.Single(new SimulatedBed("sinus", 60).Alarms(order: (30, new UseLimits(Limits(("hr-low-bpm", 80))))));

        Assert.Equal(AlarmKind.HrLow, alarm.Kind);
        Assert.InRange(alarm.Raised, 30, 40);
    }

    [Fact]
    public void Switching_an_alarm_off_ends_it()
    {
        var off = new UseLimits(AlarmLimits.Ccu.Switch(AlarmKind.HrHigh, isOn: false));

        Assert.Equal(50, Assert.Single(new SimulatedBed("hr-high", 70).Alarms(order: (50, off))).End, 0.6);
    }

    [Fact]
    public void Relearning_takes_the_present_ST_level_as_the_baseline() =>
        Assert.InRange(Assert.Single(new SimulatedBed("st", 265).Alarms(order: (210, new Relearn()))).End, 200, 211);

    [Fact]
    public void An_uncalibrated_signal_raises_no_ST_alarm() => Assert.Empty(new SimulatedBed("st", 265).InCounts(200).Alarms());

    [Fact]
    public void A_QTc_far_over_the_baseline_alarms_though_it_is_under_500_ms()
    {
        var scenario = SimulatedBed.Script(new() { QtcMs = 370 }, (80, 500, new() { QtcMs = 460 })) with { PeriodSeconds = 600 };

        Assert.Equal(AlarmKind.Qtc, Assert.Single(new SimulatedBed(scenario, 450).Alarms()).Kind);
    }

    [Theory]
    [InlineData(49.5)]
    [InlineData(120.5)]
    public void A_rate_that_hovers_at_its_limit_does_not_flap(double bpm)
    {
        var past = new PatientState(bpm < 60 ? bpm - 3 : bpm + 8);

        Assert.Single(new SimulatedBed(SimulatedBed.Script(new(bpm), (0, 30, past)), 280).Alarms());
    }

    [Theory]
    [InlineData(170, 3.5, false)]
    [InlineData(170, 7, true)]
    [InlineData(138, 30, false)]
    [InlineData(142, 30, true)]
    [InlineData(35, 3, false)]
    [InlineData(35, 8, true)]
    [InlineData(41.5, 30, false)]
    [InlineData(39, 30, true)]
    public void The_challenge_profile_counts_beats_against_the_very_limit(double bpm, double seconds, bool isExtreme)
    {
        var alarms = new SimulatedBed(SimulatedBed.Script(new(), (30, seconds, new(bpm))), 70).Alarms(AlarmLimits.Challenge2015);

        Assert.Equal(isExtreme, alarms.Any(alarm => alarm.Kind.Priority() == AlarmPriority.High));
    }

    private static AlarmLimits Limits(params (string Key, double Value)[] changes) =>
        AlarmLimits.Ccu.With(changes.ToDictionary());
}
