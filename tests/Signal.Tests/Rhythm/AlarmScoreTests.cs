using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Rhythm.Scoring;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Signal.Tests.Rhythm;

public class AlarmScoreTests
{
    [Fact]
    public void A_lost_true_alarm_weighs_five_times_a_false_one()
    {
        var records = new Dictionary<string, AlarmedRecord>
        {
            ["late"] = Record((AlarmKind.Vf, 92, 95)),
            ["early"] = Record((AlarmKind.Vf, 70, 89)),
        };

        var score = ChallengeScore.Of(
            ["late,Tachycardia,1", "early,Tachycardia,1", "late,Asystole,0", "late,Tachycardia,0"], name => records[name]);

        Assert.Equal((new ChallengeScore(1, 1, 1, 1), 25), (score, score.Score));
    }

    [Fact]
    public void A_lethal_alarm_is_false_without_a_marked_event_near_it()
    {
        ReferenceMark[] marks =
            [.. Enumerable.Range(0, 5).Select(i => new ReferenceMark(1000 + (40 * i), 'V')), new(5000, '['), new(7000, ']')];

        var score = LethalScore.Of(Record((AlarmKind.Vt, 14, 15), (AlarmKind.Asystole, 30, 31), (AlarmKind.Vf, 61, 70)), marks);

        Assert.Equal([11], score.VfDelays);
        Assert.Equal((0, new Tally(1, 0, 0)), (score.VfInTime, score.VtRuns));
        Assert.Equal([AlarmKind.Asystole], score.FalseAlarms);
    }

    private static AlarmedRecord Record(params (AlarmKind Kind, int From, int To)[] alarms) => new(
        new SampleRate(100),
        10_000,
        alarms.SelectMany(alarm => new AlarmChange[]
        {
            new ConditionBegan(alarm.Kind, 100 * alarm.From, 100 * alarm.From, new Dictionary<string, double>()),
            new ConditionEnded(alarm.Kind, 100 * alarm.To),
        }));
}
