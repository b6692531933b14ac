using MathNet.Numerics.Distributions;
using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Tests.Rhythm;

namespace StreamEcg.Signal.Tests.Memory;

/// <summary>A patient whose heart goes on while links drop and analyses restart, and what the bed shows meanwhile.</summary>
internal sealed class BrokenBed
{
    private const double StepSeconds = 0.25;

    private readonly SimulatedBed _patient;
    private Analysis _analysis;
    private int _position;
    private double _upSeconds;

    public BrokenBed(SimulatedBed patient) => (_patient, _analysis) = (patient, new(new(patient.Format)));

    public HashSet<AlarmKind> Standing { get; } = [];

    public List<AlarmChange> Changes { get; } = [];

    public AnalysisMemory? Memory { get; private set; }

    public float? Rate { get; private set; }

    public bool IsRelearning { get; private set; }

    /// <summary>If set, the link is lost for so long after every 3 s.</summary>
    public double? FlapSeconds { get; set; }

    public bool IsInAsystole => Standing.Contains(AlarmKind.Asystole) && Rate is null or 0;

    public bool IsBeating => Rate > 0 && !Standing.Contains(AlarmKind.Asystole) && !IsRelearning;

    /// <summary>A sinus rhythm that gives way to P waves alone, or to a flat line, for a time.</summary>
    public static BrokenBed Arresting(double from, double to, bool hasPWaves, bool isInCounts)
    {
        var random = new Random(1);
        var patient = new SimulatedBed(SimulatedBed.Script(new PatientState()), to + 30, leads: 1).Spoil(from, to, (seconds, _) =>
            (hasPWaves ? 0.2 * Math.Exp(-Math.Pow(((seconds % 0.85) - 0.4) / 0.03, 2)) : 0) + Normal.Sample(random, 0, 0.008));
        return new BrokenBed(isInCounts ? patient.InCounts(200) : patient);
    }

    public BrokenBed Play(double seconds)
    {
        Reaches(_ => false, seconds);
        return this;
    }

    /// <summary>Plays until something holds, for at most so many seconds of signal.</summary>
    public bool Reaches(Func<BrokenBed, bool> holds, double seconds)
    {
        for (var step = 0; step < seconds / StepSeconds; step++)
        {
            var next = _position..(_position += _patient.At(StepSeconds));
            Feed(new SignalChunk([.. _patient.Leads.Select(lead => lead[next])]));
            if (FlapSeconds is { } lost && (_upSeconds += StepSeconds) % 3 == 0)
            {
                Lose(lost);
            }

            if (holds(this))
            {
                return true;
            }
        }

        return false;
    }

    public bool Keeps(Func<BrokenBed, bool> holds, double seconds) => !Reaches(bed => !holds(bed), seconds);

    /// <summary>Breaks the watch in a named way, in which the patient lives on for some seconds.</summary>
    public void Break(string how, double seconds = 5)
    {
        switch (how)
        {
            case "relearn":
                Feed(new Relearn());
                break;
            case "restart" or "doubted restart" or "restart without memory":
                _position += _patient.At(seconds);
                var stored = AnalysisMemory.From(Memory!.ToBytes())!;
                var memory = how == "restart" ? stored : how == "doubted restart" ? stored.Doubted() : null;
                _analysis = new(new(_patient.Format) { Memory = memory, Standing = [.. Standing] });
                break;
            default:
                Lose(seconds, Enum.Parse<GapReason>(how));
                break;
        }
    }

    public void Feed(SignalElement element)
    {
        foreach (var output in ElementSlicer.Slice(element).Select(_analysis.Process))
        {
            (Rate, IsRelearning, Memory) = (output.HeartRateBpm, output.IsRelearning, output.Memory ?? Memory);
            Changes.AddRange(output.AlarmChanges);
            Assert.All(output.AlarmChanges, change => Assert.True(
                change is ConditionEnded ended
                    ? Standing.Remove(change.Kind) && ended.EndSample >= 0
                    : Standing.Add(change.Kind) && change is ConditionBegan { OnsetSample: >= 0 },
                change.ToString()));
        }
    }

    private void Lose(double seconds, GapReason reason = GapReason.DeviceLost)
    {
        _position += _patient.At(seconds);
        Feed(new SignalGap(_patient.At(seconds), reason));
    }
}
