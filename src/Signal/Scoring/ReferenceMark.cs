namespace StreamEcg.Signal.Scoring;

/// <summary>One annotation by a database's cardiologists.</summary>
/// <param name="Sample">Its position.</param>
/// <param name="Code">Its mnemonic as PhysioNet prints it.</param>
internal readonly record struct ReferenceMark(long Sample, char Code)
{
    public const char PWaveCode = 'p';
    public const char TWaveCode = 't';
    public const char RhythmCode = '+';
    public const char VfOnsetCode = '[';
    public const char VfEndCode = ']';
    public const char WaveOnsetCode = '(';
    public const char WaveEndCode = ')';

    /// <summary>The beat's class under ANSI/AAMI EC57; null if the mark is not a beat.</summary>
    public BeatClass? Class => Code switch
    {
        'N' or 'L' or 'R' or 'B' => BeatClass.Normal,
        'A' or 'a' or 'J' or 'S' or 'j' or 'e' or 'n' => BeatClass.Supraventricular,
        'V' or 'E' or 'r' => BeatClass.Ventricular,
        'F' => BeatClass.Fusion,
        '/' or 'f' => BeatClass.Paced,
        'Q' or '?' => BeatClass.Unknown,
        _ => null,
    };

    public bool IsBeat => Class is not null;

    /// <summary>EC57 neither asks for nor objects to a V label on a fusion, paced or unclassifiable beat.</summary>
    public bool MayBeCalledVentricular => Code is 'F' or '/' or 'f' or 'Q';
}
