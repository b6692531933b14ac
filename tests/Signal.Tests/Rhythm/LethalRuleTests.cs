using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal.Tests.Rhythm;

public class LethalRuleTests
{
    [Theory]
    [InlineData("vf")]
    [InlineData("vt")]
    [InlineData("asystole")]
    [InlineData("noisy")]
    [InlineData("leads-off")]
    public void One_clean_lead_refutes_what_another_seems_to_show(string mimicked)
    {
        var bed = new SimulatedBed("sinus", 60);
        var mimic = new SimulatedBed(mimicked, 60).Leads[0];

        var alarms = bed.Spoil(31, 44, (seconds, _) => mimic[bed.At(seconds)], onlyLead: 0).Alarms();

        Assert.DoesNotContain(alarms, alarm => alarm.Kind.Priority() is AlarmPriority.High or AlarmPriority.Technical);
    }

    [Theory]
    [InlineData("vf", "noisy")]
    [InlineData("vt", "noisy")]
    [InlineData("asystole", "noisy")]
    [InlineData("vf", "leads-off")]
    [InlineData("vt", "leads-off")]
    [InlineData("asystole", "leads-off")]
    public void A_spoiled_lead_does_not_hide_what_the_other_shows(string name, string spoiler)
    {
        var bed = new SimulatedBed(name, 44);
        var spoiled = new SimulatedBed(spoiler, 54).Leads[1];
        var spoiledUntil = spoiler == "noisy" ? 53.9 : 45;

        var alarms = bed.Spoil(20, 44, (seconds, _) => spoiled[bed.At(Math.Min(seconds + 10, spoiledUntil))], 1).Alarms();

        Assert.Contains(alarms, alarm => alarm.Kind.Name() == name && alarm.Raised - bed.OnsetSeconds is > 0 and <= 10);
    }

    [Theory]
    [InlineData("asystole")]
    [InlineData("vf")]
    [InlineData("vt")]
    public void Frames_lost_now_and_then_do_not_hide_an_arrest(string name)
    {
        var bed = new SimulatedBed(name, 44).Spoil(0, 44, (seconds, sample) => seconds % 1.3 < 0.02 ? double.NaN : sample);

        Assert.Contains(bed.Alarms(), alarm => alarm.Kind.Name() == name && alarm.Raised - bed.OnsetSeconds is > 0 and <= 10);
    }

    [Theory]
    [InlineData("asystole")]
    [InlineData("vf")]
    [InlineData("vt")]
    public void An_arrest_that_is_under_way_at_connection_is_announced(string name)
    {
        var bed = new SimulatedBed(Scenarios.Named(name) with { Usual = Scenarios.Named(name).Episodes[0].State }, 15);

        Assert.Contains(bed.Alarms(), alarm => alarm.Kind.Name() == name && alarm.Raised <= 10);

        // With neither a unit nor a beat to go by, a flat line cannot be told from noise.
        var inCounts = name == "asystole" ? "noisy" : name;
        Assert.Contains(bed.InCounts(200).Alarms(), alarm => alarm.Kind.Name() == inCounts && alarm.Raised <= 10);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(3)]
    public void Fibrillation_is_found_whether_fine_or_coarse(double size)
    {
        var bed = new SimulatedBed("vf", 44).Spoil(31.2, 44, (_, sample) => sample * size);

        Assert.Contains(bed.Alarms(), alarm => alarm.Kind == AlarmKind.Vf && alarm.Raised - bed.OnsetSeconds <= 10);
    }

    [Theory]
    [InlineData(3.3)]
    [InlineData(4.2)]
    [InlineData(5)]
    public void Flutter_is_lethal_though_it_is_as_regular_as_a_sine(double hertz)
    {
        var bed = new SimulatedBed("sinus", 45).Spoil(30, 45, (seconds, _) => 0.8 * Math.Sin(Math.Tau * hertz * seconds));

        Assert.Contains(bed.Alarms(), alarm => alarm.Kind is AlarmKind.Vf or AlarmKind.Vt && alarm.Raised is > 30 and <= 40);
    }

    [Theory]
    [InlineData(6.5, false)]
    [InlineData(14, true)]
    public void An_overloaded_amplifier_gets_a_few_seconds_to_recover(double blindSeconds, bool isAsystole)
    {
        var bed = new SimulatedBed("sinus", 50).Spoil(30, 30 + blindSeconds, (seconds, _) => 3 * Math.Exp((30 - seconds) / 2));

        Assert.Equal(isAsystole, bed.Alarms().Any(alarm => alarm.Kind == AlarmKind.Asystole && alarm.Raised < 39.2));
    }

    [Fact]
    public void A_wave_larger_than_any_heart_makes_is_noise()
    {
        var bed = new SimulatedBed("sinus", 50).Spoil(20, 40, (seconds, _) => 25 * Math.Sin(Math.Tau * 4 * seconds));

        Assert.Equal(AlarmKind.Noisy, Assert.Single(bed.Alarms()).Kind);
    }

    [Fact]
    public void Spikes_without_capture_do_not_delay_asystole()
    {
        var bed = new SimulatedBed("pacer-no-capture", 40);

        Assert.InRange(Assert.Single(bed.Alarms(), alarm => alarm.Kind == AlarmKind.Asystole).Raised - bed.OnsetSeconds, 4, 5.2);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void Spikes_that_a_filter_has_made_ring_are_no_beats(double captureLossShare, bool isAsystole)
    {
        var pacing = new Pacing(70, 164) { HasVisibleSpikes = false };
        var paced = new PatientState(Rhythm: NativeRhythm.Standstill) { Pacing = pacing };
        var failing = paced with { Pacing = pacing with { CaptureLossShare = captureLossShare } };
        var bed = new SimulatedBed(SimulatedBed.Script(paced, (30, 12, failing)), 42);
        foreach (var spike in bed.Truth.Spikes.Select(spike => bed.Format.Rate.ToSeconds(spike.Sample)))
        {
            bed.Spoil(spike - 0.05, spike + 0.05, (seconds, sample) => sample + (1.5 * Ringing(seconds - spike)));
        }

        Assert.Equal(isAsystole, bed.Alarms().Any(alarm => alarm.Kind == AlarmKind.Asystole && alarm.Raised < 36));

        // A pulse as it leaves a monitor's filters, sampled at 125 Hz.
        static double Ringing(double seconds) => Math.Cos(Math.Tau * 55 * seconds) * Math.Exp(-Math.Abs(seconds) / 0.012);
    }

    [Fact]
    public void Noise_in_every_lead_is_no_asystole_though_one_stays_small_beside_its_QRS()
    {
        var noise = new SimulatedBed("noisy", 55);
        var bed = new SimulatedBed("sinus", 55).Spoil(0, 31, (_, sample) => 2 * sample);
        bed.Spoil(31, 55, (seconds, _) => noise.Leads[0][bed.At(seconds)], onlyLead: 0);
        bed.Spoil(31, 55, (seconds, _) => 0.06 * noise.Leads[1][bed.At(seconds)], onlyLead: 1);

        Assert.Equal(AlarmKind.Noisy, Assert.Single(bed.Alarms()).Kind);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.15)]
    public void An_arrest_that_emerges_from_noise_is_announced_in_time_though_the_line_is_not_flat(double tremorMillivolts)
    {
        var random = new Random(1);
        var bed = new SimulatedBed("noisy", 55, leads: 1).Spoil(42, 55, (_, _) => tremorMillivolts * random.NextDouble());

        Assert.Contains(bed.Alarms(), alarm => alarm is { Kind: AlarmKind.Asystole, Raised: > 42 and <= 52 });
    }

    [Fact]
    public void P_waves_without_a_QRS_are_asystole()
    {
        static double PWave(double seconds) => seconds < 0.1 ? 0.13 * Math.Sin(Math.PI * seconds / 0.1) : 0;
        var bed = new SimulatedBed("asystole", 44.5).Spoil(31, 45, (seconds, sample) => sample + PWave(seconds % 0.7));

        var alarm = Assert.Single(bed.Alarms(), alarm => alarm.Kind == AlarmKind.Asystole);

        Assert.InRange(alarm.Raised - bed.OnsetSeconds, 4, 6);
        Assert.Equal(44.5, alarm.End, 0.1);
    }

    [Theory]
    [InlineData(2, 150, null)]
    [InlineData(3, 150, "nsvt")]
    [InlineData(4, 120, "nsvt")]
    [InlineData(4, 200, "nsvt")]
    [InlineData(5, 120, "vt")]
    [InlineData(5, 200, "vt")]
    [InlineData(9, 85, null)]
    public void A_run_is_named_by_its_length_and_rate(int beats, double bpm, string? expected)
    {
        var run = new PatientState(bpm, NativeRhythm.VentricularTachycardia) { RunBeats = beats };

        var alarms = new SimulatedBed(SimulatedBed.Script(new(), (30, 10, run)), 50).Alarms();

        Assert.Equal(expected, alarms.Select(alarm => alarm.Kind.Name()).SingleOrDefault());
    }

    [Fact]
    public void Fast_pacing_is_not_tachycardia()
    {
        var paced = new PatientState(56) { Pacing = new(110, 180) };

        Assert.Empty(new SimulatedBed(SimulatedBed.Script(new(56), (30, 40, paced)), 80, 500).Alarms());
    }

    [Fact]
    public void A_long_tachycardia_stays_one_alarm()
    {
        var bed = new SimulatedBed(SimulatedBed.Script(new(), (30, 260, new(150, NativeRhythm.VentricularTachycardia))), 280);

        Assert.Equal(280, Assert.Single(bed.Alarms(), alarm => alarm.Kind == AlarmKind.Vt).End, 3.0);
    }
}
