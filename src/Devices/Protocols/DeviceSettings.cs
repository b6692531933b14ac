using StreamEcg.Signal;

namespace StreamEcg.Devices.Protocols;

/// <summary>
/// One device as its user describes it. It reads <c>Leads</c> channels from <c>FirstChannel</c>, which counts from 0.
/// </summary>
internal sealed record DeviceSettings(
    WireProtocol Protocol, SampleRate Rate, int Leads, int FirstChannel, double? CountsPerMillivolt, int Baud)
{
    /// <summary>Whether the user gave the rate, which then outranks what the frames tell.</summary>
    public bool IsRateGiven { get; init; }

    public double? MillivoltsPerCount => (1 / CountsPerMillivolt) ?? Protocol.MillivoltsPerCount;

    public SignalFormat Format => new(
        Rate,
        [
            .. Enumerable.Range(FirstChannel + 1, Leads).Select(channel =>
                new LeadInfo($"{Protocol.ChannelPrefix}{channel}", Protocol.IsCalibrated || CountsPerMillivolt is not null)
                {
                    Resolution = MillivoltsPerCount ?? 1,
                }),
        ]);
}
