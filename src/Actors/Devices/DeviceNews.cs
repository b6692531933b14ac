using Akka.Event;

namespace StreamEcg.Actors.Devices;

/// <summary>What a device actor tells its bed.</summary>
internal abstract record DeviceNews : IDeadLetterSuppression;

/// <summary>A source has been chosen, and has not answered yet.</summary>
internal sealed record DeviceConnecting(string Source) : DeviceNews;

/// <summary>A connection has given its first samples.</summary>
internal sealed record DeviceConnected(SignalFeed Feed) : DeviceNews;

/// <summary>The source could not be reached, or broke off. It will be tried again.</summary>
internal sealed record DeviceFailed(string Reason) : DeviceNews;

/// <summary>The recording has no more samples.</summary>
internal sealed record RecordingFinished : DeviceNews;
