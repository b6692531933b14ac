using StreamEcg.Signal.Naming;
using StreamEcg.Signal.Rhythm;
using static StreamEcg.Signal.HeartRhythm;

namespace StreamEcg.Signal.Tests.Naming;

public class RhythmTimelineTests
{
    private readonly List<RhythmChange> _changes = [];

    [Fact]
    public void An_arrest_is_named_from_its_onset_to_its_end_and_the_worse_condition_wins()
    {
        var (timeline, sinus) = (new RhythmTimeline([]), new OrganisedRhythm(Sinus, 0, 40));
        timeline.Tick(sinus, 50, _changes);
        foreach (var (change, now) in new (AlarmChange, long)[]
        {
            (Began(AlarmKind.Vt, 100), 130), (Began(AlarmKind.Vf, 200), 240),
            (new ConditionEnded(AlarmKind.Vt, 210), 260), (new ConditionEnded(AlarmKind.Vf, 300), 350),
        })
        {
            timeline.Note(change);
            timeline.Tick(sinus, now, _changes);
        }

        Assert.Equal(
            [new(Sinus, 0, 100), new(Vt, 100, 200), new(Vf, 200, 300), new(Sinus, 300, 400)], RhythmSpans.Of(_changes, 0, 400));
    }

    [Fact]
    public void A_condition_that_stood_before_the_start_gives_the_name_at_once()
    {
        var timeline = new RhythmTimeline([AlarmKind.Asystole]);

        timeline.Tick(default, 10, _changes);

        Assert.Equal((Asystole, 0), (timeline.Current, Assert.Single(_changes).OnsetSample));
    }

    [Fact]
    public void A_change_dated_back_to_the_one_before_takes_its_place() => Assert.Equal(
        [new(Unknown, 0, 5), new(Sinus, 5, 80), new(Af, 80, 100)],
        RhythmSpans.Of([Change(Sinus, 5), Change(Noise, 40), Change(Sinus, 40), Change(Af, 80), Change(Vt, 100)], 0, 100));

    [Fact]
    public void Spans_are_cut_to_the_stretch_that_is_asked_for() => Assert.Equal(
        [new(Af, 50, 70), new(Sinus, 70, 90)], RhythmSpans.Of([Change(Sinus, 0), Change(Af, 20), Change(Sinus, 70)], 50, 90));

    private static ConditionBegan Began(AlarmKind kind, long onset) => new(kind, onset, onset, new Dictionary<string, double>());

    private static RhythmChange Change(HeartRhythm rhythm, long onset) =>
        new() { Rhythm = rhythm, OnsetSample = onset, NamedSample = onset };
}
