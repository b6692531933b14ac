using StreamEcg.Signal;

namespace StreamEcg.Devices.Recordings.Common;

internal static class LeadSteps
{
    /// <summary>
    /// False if rounding these samples to the lead's stated resolution, which is only a hint, would change them.
    /// </summary>
    public static bool IsOnSteps(this LeadInfo lead, ReadOnlySpan<float> samples)
    {
        // Well above the rounding of a float, relative to the sample.
        const double Tolerance = 1e-6;
        if (lead.Resolution is { } step and not 0)
        {
            foreach (var sample in samples)
            {
                if (Math.Abs(sample - (Math.Round(sample / step) * step)) > Tolerance * Math.Abs(sample))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
