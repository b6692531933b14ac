using StreamEcg.Signal.LatePotentials;

namespace StreamEcg.Signal.Pipeline;

/// <summary>Looks for a late potential in each beat, which finishes it.</summary>
internal sealed class LatePotentialStep(SignalFormat format, AnalysisMethods methods)
    : BeatStep<ILatePotentialFinder, RepolarisedBeat, Beat>(
        format, signal => MethodCatalog.LatePotentialFinders[methods.LatePotentials](signal, methods))
{
    protected override bool LearnsFromRehearsal => false;

    protected override Beat Measure(ILatePotentialFinder method, RepolarisedBeat beat)
    {
        var late = method.Find(beat.Draft);
        var isFound = late.Missing == MissingReason.None;
        return beat.Result with
        {
            HfEndMs = isFound ? late.HfEndMs : null,
            LatePotential = isFound ? late.IsLate : null,
            LatePotentialMissing = late.Missing,
        };
    }
}
