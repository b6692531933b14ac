namespace StreamEcg.Signal;

/// <summary>Samples per second and lead. It need not be a whole number.</summary>
public readonly record struct SampleRate
{
    /// <summary>The lowest rate analysed: below it a QRS complex has too few samples to be measured.</summary>
    internal const double MinHertz = 100;

    /// <summary>The highest rate analysed, above that of high-resolution recorders.</summary>
    internal const double MaxHertz = 4000;

    /// <summary>Checks and wraps a rate.</summary>
    /// <exception cref="InputException">The rate is outside 100 to 4,000 Hz.</exception>
    public SampleRate(double hertz)
    {
        if (hertz is not (>= MinHertz and <= MaxHertz))
        {
            var cause = FormattableString.Invariant($"A rate of {hertz:G6} Hz is outside {MinHertz} to {MaxHertz} Hz.");
            throw new InputException($"{cause} Check the stated rate, or resample the signal.");
        }

        Hertz = hertz;
    }

    /// <summary>Samples per second.</summary>
    public double Hertz { get; }

    /// <summary>The time that a number of samples spans, or the time of a position, in seconds.</summary>
    public double ToSeconds(double samples) => samples / Hertz;

    /// <summary>The time that a number of samples spans, in milliseconds.</summary>
    public double ToMilliseconds(double samples) => samples * 1000 / Hertz;

    /// <summary>The length of a window, to the nearest sample.</summary>
    internal int SamplesIn(double seconds) => (int)Math.Round(seconds * Hertz);

    /// <summary>The sample nearest to a time, which may be days from the start.</summary>
    internal long PositionAt(double seconds) => (long)Math.Round(seconds * Hertz);
}
