using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Tests.Rhythm;

namespace StreamEcg.Signal.Tests.Memory;

public class BreakTests
{
    private static readonly (bool HasPWaves, bool IsInCounts)[] Arrests =
        [(true, true), (true, false), (false, true), (false, false)];

    private static readonly PatientState Resting = new();

    [Theory]
    [InlineData("DeviceLost")]
    [InlineData("LeadsOff")]
    [InlineData("relearn")]
    [InlineData("restart")]
    [InlineData("doubted restart")]
    [InlineData("restart without memory")]
    public void An_arrest_stands_through_a_break_until_the_heart_beats_again(string how) => Assert.All(Arrests, arrest =>
    {
        var bed = BrokenBed.Arresting(20, 60, arrest.HasPWaves, arrest.IsInCounts).Play(28);

        bed.Break(how);

        Assert.True(bed.Keeps(_ => bed.IsInAsystole, 26));
        Assert.True(bed.Reaches(_ => bed.IsBeating, 22));
    });

    [Theory]
    [InlineData("DeviceLost", 2)]
    [InlineData("Overload", 60)]
    [InlineData("restart", 5)]
    [InlineData("doubted restart", 5)]
    public void An_arrest_that_began_unwatched_is_called_in_10_s(string how, double seconds) => Assert.All(Arrests, arrest =>
    {
        var bed = BrokenBed.Arresting(21, 100, arrest.HasPWaves, arrest.IsInCounts).Play(20);

        bed.Break(how, seconds);

        Assert.True(bed.Reaches(_ => bed.IsInAsystole, 10));
        Assert.True(bed.Keeps(_ => bed.IsInAsystole, 10));
        Assert.DoesNotContain(bed.Changes, change => change.Kind.Priority() == AlarmPriority.Technical);
    });

    [Theory]
    [InlineData(0.004)]
    [InlineData(3)]
    [InlineData(600)]
    public void A_lost_link_raises_nothing_and_forgets_nothing(double seconds)
    {
        var bed = new BrokenBed(new SimulatedBed(SimulatedBed.Script(new PatientState(54)), 90 + seconds, leads: 1)).Play(70);
        var baseline = bed.Memory!.Recall().Leads[0].StBaselineMicrovolts;

        bed.Break("DeviceLost", seconds);

        Assert.True(bed.Keeps(_ => !bed.IsRelearning, 15));
        Assert.Empty(bed.Changes);
        Assert.InRange(bed.Rate!.Value, 51, 57);
        Assert.Equal(baseline!.Value, bed.Memory.Recall().Leads[0].StBaselineMicrovolts);
    }

    public static TheoryData<string, string> ConditionsAndBreaks()
    {
        TheoryData<string, string> cases = new() { { "Qtc", "restart" }, { "PvcRate", "DeviceLost" }, { "HrHigh", "LeadsOff" } };
        foreach (var kind in new[] { "Vf", "Vt", "ExtremeBrady", "Af", "St" })
        {
            Array.ForEach(["DeviceLost", "LeadsOff", "restart", "restart without memory"], how => cases.Add(kind, how));
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(ConditionsAndBreaks))]
    public void A_condition_stands_through_a_break_and_ends_when_the_signal_shows_otherwise(string name, string how)
    {
        var kind = Enum.Parse<AlarmKind>(name);
        var (state, raisedWithin) = kind switch
        {
            AlarmKind.Vf => (new PatientState(Rhythm: NativeRhythm.VentricularFibrillation), 10),
            AlarmKind.Vt => (new PatientState(170, NativeRhythm.VentricularTachycardia), 10),
            AlarmKind.ExtremeBrady => (new PatientState(32), 12),
            AlarmKind.HrHigh => (new PatientState(130), 20),
            AlarmKind.Af => (new PatientState(95, NativeRhythm.AtrialFibrillation), 70),
            AlarmKind.St => (Resting with { StMillivolts = 0.25 }, 90),
            AlarmKind.Qtc => (Resting with { QtcMs = 540 }, 340),
            _ => (Resting with { EctopicShare = 0.4 }, 70),
        };
        var script = SimulatedBed.Script(Resting, (70, raisedWithin + 175, state)) with { PeriodSeconds = 1000 };
        var bed = new BrokenBed(new SimulatedBed(script, raisedWithin + 400, leads: 1)).Play(70 + raisedWithin);
        Assert.Contains(kind, bed.Standing);

        bed.Break(how, 70);

        Assert.True(bed.Keeps(_ => bed.Standing.Contains(kind), 100));
        Assert.True(bed.Reaches(_ => !bed.Standing.Contains(kind), 140));
        Assert.Equal(2, bed.Changes.Count(change => change.Kind == kind));
    }

    [Fact]
    public void Without_evidence_a_standing_condition_ends_only_when_it_is_switched_off()
    {
        var patient = new SimulatedBed(SimulatedBed.Script(Resting, (60, 240, Resting with { StMillivolts = 0.25 })), 300);
        var bed = new BrokenBed(patient.Spoil(150, 300, (_, _) => double.NaN)).Play(150);
        bed.Break("restart without memory");

        Assert.True(bed.Keeps(_ => bed.Standing.Contains(AlarmKind.St), 120));
        bed.Feed(new UseLimits(AlarmLimits.Ccu with { Off = [AlarmKind.St] }));
        Assert.Equal([AlarmKind.LeadsOff], bed.Play(1).Standing);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.4)]
    [InlineData(1)]
    public void A_flapping_link_gives_a_rate_and_neither_makes_up_an_alarm_nor_hides_one(double lostSeconds)
    {
        (PatientState State, AlarmKind Kind)[] episodes =
        [
            (new(Rhythm: NativeRhythm.Standstill), AlarmKind.Asystole),
            (new(Rhythm: NativeRhythm.VentricularFibrillation), AlarmKind.Vf),
            (new(170, NativeRhythm.VentricularTachycardia), AlarmKind.Vt),
            (new(165), AlarmKind.ExtremeTachy),
        ];
        Assert.All(episodes, episode =>
        {
            var onset = 15 + (10 * (3 + lostSeconds));
            var bed = new BrokenBed(new SimulatedBed(SimulatedBed.Script(Resting, (onset, 60, episode.State)), 110)).Play(15);

            bed.FlapSeconds = lostSeconds;

            Assert.True(bed.Keeps(_ => bed.Rate is > 66 and < 78 && bed.Changes.Count == 0, 30));
            Assert.True(bed.Reaches(_ => bed.Standing.Contains(episode.Kind), 10));
            Assert.True(bed.Keeps(_ => bed.Standing.Contains(episode.Kind), 20));
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_patient_with_a_far_smaller_QRS_is_soon_learned(bool isInCounts)
    {
        var patient = new SimulatedBed("sinus", 60, leads: 1).Spoil(32, 60, (_, sample) => sample / 6);
        var bed = new BrokenBed(isInCounts ? patient.InCounts(200) : patient).Play(30);

        bed.Break("doubted restart");

        Assert.True(bed.Play(0.25).IsRelearning);
        Assert.True(bed.Reaches(_ => bed.IsBeating, 8));
        Assert.True(bed.Keeps(_ => bed.IsBeating && bed.Changes.Count == 0, 15));
    }

    [Fact]
    public void After_ten_minutes_with_the_leads_off_the_patient_is_doubted_and_P_waves_are_no_beats()
    {
        var bed = BrokenBed.Arresting(100, 690, hasPWaves: true, isInCounts: true).Play(70);

        bed.Break("LeadsOff", 600);

        Assert.True(bed.IsRelearning);
        Assert.Equal((0, null), (bed.Memory!.Recall().ExemplarSamples, bed.Memory.Recall().QtcBaselineMs));
        Assert.True(bed.Reaches(_ => bed.IsInAsystole, 10));
        Assert.True(bed.Keeps(_ => bed.IsInAsystole && bed.IsRelearning, 9));
        Assert.True(bed.Reaches(_ => bed.IsBeating, 25));
    }
}
