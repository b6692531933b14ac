using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Signal.Tests.Classification;

/// <summary>On the simulator, whose beats the model was never shown.</summary>
public class DefaultClassifierTests
{
    private static readonly PatientState Ectopy = new(72) { EctopicShare = 0.2 };
    private static readonly PatientState Tachycardia = new(170, NativeRhythm.VentricularTachycardia);

    [Theory]
    [InlineData(100, 1)]
    [InlineData(250, 3)]
    [InlineData(997.5, 12)]
    [InlineData(4000, 2)]
    public void Tells_ectopic_from_normal_beats_at_any_rate_and_number_of_leads(double hertz, int leads)
    {
        var beats = Run(Script(Ectopy) with { RateHz = hertz, Leads = LeadVectors.First(leads) }, 40);

        Assert.Contains(beats, beat => beat.Wanted == BeatClass.Ventricular);
        Assert.All(beats, beat => Assert.Equal(beat.Wanted, beat.Said));
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(1e-3, 0)]
    [InlineData(-2e5, 3e5)]
    public void Sign_scale_and_offset_change_no_class(float gain, float offset)
    {
        var settings = Script(Ectopy) with { NoiseScale = 2 };

        var changed = Run(settings, 60, (_, _, value) => (gain * value) + offset);

        Assert.Equal(Run(settings, 60), changed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Bigeminy_is_right_from_the_first_beat(int seed)
    {
        var beats = Run(Script(new(72) { EctopicShare = 1 }) with { Seed = seed }, 30);

        Assert.All(beats, beat => Assert.Equal(beat.Wanted, beat.Said));
    }

    [Theory]
    [InlineData(120, 1)]
    [InlineData(170, 3)]
    public void Ten_minutes_of_ventricular_tachycardia_stay_ventricular_and_the_rhythm_after_is_normal(double rateBpm, int leads)
    {
        var episode = new Episode(null, 20, 600, Tachycardia with { RateBpm = rateBpm });
        var scenario = new Scenario("", "", new(72), episode) { PeriodSeconds = 900 };

        var beats = Run(new SimulationSettings(scenario) { RateHz = 250, Leads = LeadVectors.First(leads) }, 650);

        Assert.InRange(ShareRight(beats, BeatClass.Ventricular), 0.99, 1);
        Assert.All(beats[^25..], beat => Assert.Equal(BeatClass.Normal, beat.Said));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Ventricular_tachycardia_that_is_there_from_the_start_is_ventricular(int leads)
    {
        var beats = Run(Script(Tachycardia) with { RateHz = 250, Leads = LeadVectors.First(leads) }, 180);

        Assert.InRange(ShareRight(beats, BeatClass.Ventricular), 0.97, 1);
    }

    [Theory]
    [InlineData(190, false)]
    [InlineData(130, true)]
    public void A_fast_narrow_rhythm_is_not_ventricular(double rateBpm, bool isFibrillation)
    {
        var beats = Run(Script(new(rateBpm, isFibrillation ? NativeRhythm.AtrialFibrillation : NativeRhythm.Sinus)), 60);

        Assert.DoesNotContain(beats, beat => beat.Said == BeatClass.Ventricular);
    }

    [Fact]
    public void A_wide_rhythm_under_125_a_minute_with_no_other_to_compare_is_the_patients_own()
    {
        var beats = Run(Script(Tachycardia with { RateBpm = 110 }), 30);

        Assert.DoesNotContain(beats, beat => beat.Said == BeatClass.Ventricular);
    }

    [Fact]
    public void Early_beats_of_the_usual_shape_are_supraventricular()
    {
        var scenario = new Scenario("", "", new(65), new Episode(null, 30, 3, new(150, NativeRhythm.AtrialFibrillation)));

        var beats = Run(new SimulationSettings(scenario), 45);

        Assert.InRange(beats.Count(beat => beat.Said == BeatClass.Supraventricular), 3, 9);
        Assert.DoesNotContain(beats[..30], beat => beat.Said != BeatClass.Normal);
    }

    [Fact]
    public void Beats_after_a_spike_are_paced_and_ectopic_beats_among_them_are_not()
    {
        var beats = Run(Script(new(40) { Pacing = new Pacing(70, 160) { EctopicShare = 0.1 } }), 60);

        Assert.Equal(1, ShareRight(beats, BeatClass.Paced));
        Assert.InRange(ShareRight(beats, BeatClass.Ventricular), 0.8, 1);
    }

    [Fact]
    public void A_paced_beat_whose_spike_is_missed_is_known_by_its_shape()
    {
        var paced = new PatientState(40) { Pacing = new Pacing(70, 160) };
        var unseen = new Episode(null, 20, 3, paced with { Pacing = paced.Pacing with { HasVisibleSpikes = false } });

        var beats = Run(new SimulationSettings(new Scenario("", "", paced, unseen)), 30);

        Assert.Contains(beats, beat => !beat.HasSpike);
        Assert.All(beats, beat => Assert.Equal(BeatClass.Paced, beat.Said));
    }

    [Fact]
    public void Pacing_without_visible_spikes_is_not_ventricular()
    {
        var beats = Run(Script(new(40) { Pacing = new Pacing(70, 170) { HasVisibleSpikes = false } }), 40);

        Assert.DoesNotContain(beats, beat => beat.Said == BeatClass.Ventricular);
    }

    [Fact]
    public void A_lead_that_is_buried_in_noise_is_outvoted()
    {
        var scenario = new Scenario("", "", Ectopy, new Episode(null, 20, 60, Ectopy with { NoisyLeads = 1 }));

        var beats = Run(new SimulationSettings(scenario), 90);

        Assert.InRange(ShareRight(beats, BeatClass.Ventricular), 0.9, 1);
        Assert.InRange(ShareRight(beats, BeatClass.Normal), 0.97, 1);
    }

    [Fact]
    public void Leads_may_come_and_go()
    {
        static bool IsOff(int lead, double seconds) => lead == 0 ? seconds > 35 : seconds < 20;

        var beats = Run(Script(Ectopy), 60, (lead, seconds, value) => IsOff(lead, seconds) ? float.NaN : value);

        Assert.InRange(ShareRight(beats, BeatClass.Ventricular), 0.9, 1);
        Assert.InRange(ShareRight(beats, BeatClass.Normal), 0.97, 1);
    }

    [Fact]
    public void A_lasting_change_of_the_complex_does_not_turn_the_rhythm_ventricular()
    {
        var beats = Run(Script(new(72)), 90, (_, seconds, value) => seconds > 30 ? -value : value);

        Assert.InRange(beats.Count(beat => beat.Said == BeatClass.Ventricular), 0, 3);
    }

    [Fact]
    public void A_slow_ventricular_rhythm_stays_ventricular_for_minutes()
    {
        var scenario = new Scenario("", "", new(72), new Episode(null, 30, 400, Tachycardia with { RateBpm = 85 }));

        Assert.InRange(ShareRight(Run(new(scenario), 400), BeatClass.Ventricular), 0.98, 1);
    }

    private static SimulationSettings Script(PatientState state) => new(new Scenario("", "", state));

    private static double ShareRight(List<Judged> beats, BeatClass wanted) =>
        beats.Where(beat => beat.Wanted == wanted).Average(beat => beat.Said == wanted ? 1.0 : 0);

    /// <summary>The true beats that were detected, which must be nearly all.</summary>
    private static List<Judged> Run(SimulationSettings settings, double seconds, Func<int, double, float, float>? change = null)
    {
        var (simulator, truth) = (new Simulator(settings), new SimulationTruth());
        var rate = simulator.Format.Rate;
        var leads = simulator.Read(rate.SamplesIn(seconds), truth).Leads
            .Select((samples, lead) => samples.Select((value, i) => change?.Invoke(lead, rate.ToSeconds(i), value) ?? value))
            .Select(samples => samples.ToArray());
        var beats = Analysis.Run(new(simulator.Format), [new SignalChunk([.. leads])])
            .SelectMany(output => output.Beats)
            .ToList();
        var whole = truth.Beats.FindAll(beat => rate.ToSeconds(beat.Sample) < seconds - 0.5);
        var partners = NearestPairs.Match([.. whole.Select(beat => beat.Sample)], [.. beats.Select(beat => beat.Sample)], rate);
        Assert.InRange(partners.Count(partner => partner == NearestPairs.Unpaired), 0, 0.05 * whole.Count);
        return
        [
            .. whole.Zip(partners)
                .Where(pair => pair.Second != NearestPairs.Unpaired)
                .Select(pair => (pair.First.Class, Found: beats[pair.Second]))
                .Select(pair => new Judged(pair.Class, pair.Found.Class, pair.Found.SpikeSample is not null)),
        ];
    }

    private sealed record Judged(BeatClass Wanted, BeatClass Said, bool HasSpike);
}
