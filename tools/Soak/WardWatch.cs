using System.Diagnostics;
using System.Text.Json.Nodes;

namespace StreamEcg.Soak;

/// <summary>Holds every look at one server's beds against what a nurse relies on.</summary>
internal sealed class WardWatch(string deviceBed, FlakyDevice device, Action<string> onFault)
{
    private const int ArrestDueSeconds = 10;

    // The 3 s after which a bed counts as lost, and the 2 s after which its report does.
    private static readonly TimeSpan LongestUnnoticedStall = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, (long Samples, long Since)> _progress = [];
    private readonly long _sentBefore = device.SentSamples;

    // No more than was sent can have been analysed, so all that the bed counts beyond this is arrest.
    private long? _arrestFromSample = device.IsArrested ? 0 : null;

    /// <summary>Whether an arrest has lasted long enough to be judged.</summary>
    public bool HasJudgedArrest { get; private set; }

    public static bool Shows(JsonNode bed, string member, string value) =>
        bed["alarms"]!.AsArray().Any(alarm => (string?)alarm![member] == value && !(bool)alarm["latched"]!);

    public void StopHeart()
    {
        device.IsArrested = true;
        _arrestFromSample ??= device.SentSamples - _sentBefore;
    }

    public void Look(JsonNode bed)
    {
        var (id, samples) = ((string)bed["id"]!, (long)bed["samples"]!);
        if (!_progress.TryGetValue(id, out var last) || last.Samples != samples)
        {
            _progress[id] = (samples, Stopwatch.GetTimestamp());
        }
        else if (Stopwatch.GetElapsedTime(last.Since) > LongestUnnoticedStall && !Shows(bed, "priority", "technical"))
        {
            onFault($"Bed {id} was neither analysed nor under a technical alarm.");
        }

        if (id == deviceBed && samples - _arrestFromSample > ArrestDueSeconds * FlakyDevice.RateHz)
        {
            HasJudgedArrest = true;
            if (!Shows(bed, "kind", "asystole"))
            {
                onFault($"An arrest stood unannounced after {ArrestDueSeconds} s of signal: {bed.ToJsonString()}");
            }
        }
    }
}
