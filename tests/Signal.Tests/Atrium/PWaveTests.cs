using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Tests.Rhythm;

namespace StreamEcg.Signal.Tests.Atrium;

public class PWaveTests
{
    [Theory]
    [InlineData("sinus", 160, 128, 2, false)]
    [InlineData("sinus", 160, 1000, 12, true)]
    [InlineData("first-degree", 280, 360, 2, false)]
    public void Each_beat_has_its_P_wave_and_PR_interval(string scenario, float prMs, double rateHz, int leads, bool isInCounts)
    {
        var bed = new SimulatedBed(scenario, 20, rateHz, leads);

        var outputs = (isInCounts ? bed.InCounts(300) : bed).Run();

        var beats = outputs.SelectMany(output => output.Beats).SkipLast(1).ToList();
        var waves = outputs.SelectMany(output => output.PWaves).Where(wave => wave.Sample < beats[^1].Sample).ToList();
        Assert.Equal(beats.Count, waves.Count);
        Assert.All(beats.Zip(waves), pair =>
        {
            var (beat, wave) = pair;
            Assert.Equal(prMs, beat.PrMs!.Value, tolerance: 25);
            Assert.Equal(beat.PrMs.Value, bed.Format.Rate.ToMilliseconds(beat.QrsOnset!.Value - wave.Onset), 1000 / rateHz);
            Assert.True(wave.IsConducted && wave.Onset < wave.Sample && wave.Sample < wave.Offset);
        });
    }

    [Fact]
    public void In_Wenckebach_block_PR_grows_until_a_P_wave_is_left_alone()
    {
        var bed = new SimulatedBed(SimulatedBed.Script(new(70) { ConductedInRow = 3, PrGrowthMs = 70 }), 36, leads: 3);

        var outputs = bed.Run();

        Assert.All(outputs.SelectMany(output => output.PWaves).Take(36).Chunk(4), cycle =>
            Assert.Equal([true, true, true, false], cycle.Select(wave => wave.IsConducted)));
        Assert.All(outputs.SelectMany(output => output.Beats).Take(27).Chunk(3), cycle =>
            Assert.Equal([160, 230, 265], cycle.Select(beat => beat.PrMs!.Value), (one, other) => Math.Abs(one - other) < 20));
    }

    [Fact]
    public void P_waves_alone_are_reported_in_time()
    {
        var bed = new SimulatedBed(SimulatedBed.Script(new(), (15, 30, new(8, NativeRhythm.CompleteBlock))), 40);

        var delays = bed.Run(chunkSeconds: 0.1).SelectMany(output => output.PWaves
            .Where(wave => wave.Sample > bed.At(16) && !wave.IsConducted)
            .Select(wave => bed.Format.Rate.ToSeconds(output.EndSample - wave.Sample))).ToList();

        Assert.InRange(delays.Count, 26, 36);
        Assert.InRange(delays.Max(), 0, 3.4);
    }

    [Theory]
    [InlineData("af")]
    [InlineData("flutter")]
    public void Fibrillation_and_flutter_waves_are_no_P_waves(string scenario)
    {
        var bed = new SimulatedBed(scenario, 80, leads: 3);

        var outputs = bed.Run();

        Assert.DoesNotContain(outputs.SelectMany(output => output.PWaves), wave => wave.Sample > bed.At(50));
        Assert.All(outputs.SelectMany(output => output.Beats).Where(beat => beat.Sample > bed.At(50)), beat =>
            Assert.Equal((null, MissingReason.NotApplicable), (beat.PrMs, beat.PrMissing)));
    }

    // As beside an atrial electrode: 0.4 mV, two phases in 50 ms, and steeper than the escape beats.
    [Fact]
    public void Tall_sharp_P_waves_of_a_complete_block_are_no_beats()
    {
        const double CycleSeconds = 0.53, WaveSeconds = 0.05;
        var bed = new SimulatedBed(SimulatedBed.Script(new(22, NativeRhythm.CompleteBlock)), 70).Spoil(0, 70, (seconds, level) =>
            level + (0.2 * Math.Sin(Math.Tau * Math.Min(1, seconds % CycleSeconds / WaveSeconds))));

        var outputs = bed.Run();

        var late = outputs.SelectMany(output => output.Beats).Where(beat => beat.Sample > bed.At(30)).ToList();
        Assert.Equal(bed.Truth.Beats.Count(beat => beat.Sample > bed.At(30)), late.Count, tolerance: 1);
        Assert.DoesNotContain(late, beat => beat.Class is BeatClass.Normal or BeatClass.Supraventricular);
        Assert.Contains(outputs.SelectMany(output => output.AlarmChanges), change => change.Kind == AlarmKind.ExtremeBrady);
    }

    [Fact]
    public void Complexes_that_shrink_to_the_size_of_P_waves_stay_beats()
    {
        var bed = new SimulatedBed("sinus", 50).Spoil(20, 50, (_, level) => level / 5);

        var beats = bed.Run().SelectMany(output => output.Beats);

        Assert.Equal(bed.Truth.Beats.Count, beats.Count(), tolerance: 2);
    }
}
