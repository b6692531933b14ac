using System.Numerics;

namespace StreamEcg.Devices.Simulation;

/// <summary>
/// One swing of the dipole.
/// It is exactly zero outside its bounds, so true marks are where the waveform leaves the baseline.
/// </summary>
internal readonly record struct Wave(double StartSeconds, double PeakSeconds, double EndSeconds, Vector3 Millivolts)
{
    private const int Steps = 256;

    // A sine would start with a kink, and its square would creep out of the baseline unseen. Real waves lie between.
    private const double Roundness = 1.4;

    private static readonly float[] Rise =
        [.. Enumerable.Range(0, Steps + 2).Select(step => (float)Math.Pow(Math.Sin(Math.PI / 2 * step / Steps), Roundness))];

    public static Wave Symmetric(double startSeconds, double lengthSeconds, Vector3 millivolts) =>
        new(startSeconds, startSeconds + (lengthSeconds / 2), startSeconds + lengthSeconds, millivolts);

    public Vector3 At(double seconds)
    {
        var share = seconds < PeakSeconds
            ? (seconds - StartSeconds) / (PeakSeconds - StartSeconds)
            : (EndSeconds - seconds) / (EndSeconds - PeakSeconds);
        if (share <= 0)
        {
            return Vector3.Zero;
        }

        var position = (float)(share * Steps);
        var step = (int)position;
        return Millivolts * (Rise[step] + ((position - step) * (Rise[step + 1] - Rise[step])));
    }

    public void AddTo(Span<Vector3> dipole, long firstSample, double hertz)
    {
        var from = (int)Math.Clamp(Math.Ceiling(StartSeconds * hertz) - firstSample, 0, dipole.Length);
        var to = (int)Math.Clamp(Math.Ceiling(EndSeconds * hertz) - firstSample, 0, dipole.Length);
        for (var i = from; i < to; i++)
        {
            dipole[i] += At((firstSample + i) / hertz);
        }
    }
}
