namespace StreamEcg.Signal;

/// <summary>One ECG lead.</summary>
public sealed record LeadInfo
{
    /// <summary>Describes a lead, whose samples are millivolts unless <paramref name="isCalibrated"/> denies it.</summary>
    public LeadInfo(string name, bool isCalibrated = true)
    {
        ArgumentNullException.ThrowIfNull(name);
        (Name, IsCalibrated) = (name, isCalibrated);
    }

    /// <summary>The name that the source gives it.</summary>
    public string Name { get; }

    /// <summary>Whether samples are millivolts. If not, their scale is unknown: beats are found, ST is not measured.</summary>
    public bool IsCalibrated { get; }

    /// <summary>
    /// The converter's step, when every sample is <c>(float)(wholeCount * Resolution)</c>. Storage uses it to compress,
    /// and loses nothing when it is absent or wrong.
    /// </summary>
    internal double? Resolution { get; init; }
}
