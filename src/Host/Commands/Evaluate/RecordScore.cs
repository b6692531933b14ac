using StreamEcg.Signal;
using StreamEcg.Signal.Scoring;

namespace StreamEcg.Host.Commands.Evaluate;

/// <summary>One figure of a report. NaN stands for one that has no data.</summary>
internal sealed record Figure(string Key, string Heading, double Value, int Decimals);

/// <summary>The accuracy on one record, or on all. What the annotations cannot judge is null.</summary>
internal sealed record RecordScore(string Name, BeatScore? Beats, BoundsScore? Bounds, TimingErrors? Widths)
{
    private const int PercentDecimals = 2;
    private const int MillisecondDecimals = 1;

    public PWaveScore? PWaves { get; init; }

    public AfTimeScore? AfTime { get; init; }

    public StripScore? Strips { get; init; }

    public static RecordScore Gross(IReadOnlyList<RecordScore> records)
    {
        var beats = records.Select(record => record.Beats).OfType<BeatScore>().ToList();
        var bounds = records.Select(record => record.Bounds).OfType<BoundsScore>().ToList();
        var widths = records.Select(record => record.Widths).OfType<TimingErrors>().ToList();
        var waves = records.Select(record => record.PWaves).OfType<PWaveScore>().ToList();
        var afTimes = records.Select(record => record.AfTime).OfType<AfTimeScore>().ToList();
        var strips = records.SelectMany(record => record.Strips?.Strips ?? []).ToList();
        return new RecordScore(
            "gross",
            beats.Count > 0 ? BeatScore.Sum(beats) : null,
            bounds.Count > 0 ? BoundsScore.Pool(bounds) : null,
            widths.Count > 0 ? TimingErrors.Pool(widths) : null)
        {
            // Where no record has a P wave marked, nobody has looked for them.
            PWaves = waves.Exists(score => score.Waves.Wanted > 0) ? PWaveScore.Pool(waves) : null,
            AfTime = afTimes.Count > 0 ? AfTimeScore.Sum(afTimes) : null,
            Strips = strips.Count > 0 ? new StripScore(strips) : null,
        };
    }

    public Figure[] BeatFigures() => Beats is not { } beats ? [] :
    [
        new("beats", "Beats", beats.Qrs.Wanted, 0),
        new("missed", "Missed", beats.Qrs.Missed, 0),
        new("false", "False", beats.Qrs.False, 0),
        .. Shares("", "", beats.Qrs),
        new("v_beats", "V beats", beats.Ventricular.Wanted, 0),
        .. Shares("v_", "V ", beats.Ventricular),
        new("s_beats", "S beats", beats.Supraventricular.Wanted, 0),
        .. Shares("s_", "S ", beats.Supraventricular),
    ];

    public Figure[] BoundFigures() => Bounds is null ? [] :
    [
        .. Errors("qrs_onset", "Onset", Bounds.QrsOnset),
        .. Errors("qrs_offset", "Offset", Bounds.QrsOffset),
        .. Errors("t_end", "T end", Bounds.TEnd),
        .. Errors("qt", "QT", Bounds.Qt),
        new("qt_rms", "QT RMS", Bounds.Qt.RmsMs, MillisecondDecimals),
    ];

    public Figure[] WidthFigures() => Widths is null ? [] :
    [
        new("qrs_width_beats", "Beats", Widths.Wanted, 0),
        .. Errors("qrs_width", "Mean", Widths),
        new("qrs_width_mean_abs", "Mean absolute", Widths.MeanAbsoluteMs, MillisecondDecimals),
    ];

    public Figure[] PWaveFigures() => PWaves is not { } score ? [] :
    [
        new("p_waves", "P waves", score.Waves.Wanted, 0),
        new("p_false", "False", score.Waves.False, 0),
        .. Shares("p_", "", score.Waves),
        .. Errors("p_onset", "Onset", score.Onset)[..2],
        .. Errors("p_offset", "Offset", score.Offset)[..2],
    ];

    public Figure[] AfFigures() => AfTime is not { } score ? [] :
    [
        new("af_marked_s", "Marked s", score.MarkedSeconds, 0),
        new("af_named_s", "Named s", score.NamedSeconds, 0),
        new("af_se", "Se %", score.SePercent, PercentDecimals),
        new("af_ppv", "+P %", score.PpvPercent, PercentDecimals),
    ];

    public Figure[] StripFigures() => Strips is not { } score ? [] :
    [
        new("strips", "Records", score.Strips.Count, 0),
        .. Shares("strip_af_", "AF ", score.Af),
        new("strip_af_f1", "AF F1 %", score.AfF1Percent, PercentDecimals),
        new("strip_sinus_se", "Sinus Se %", score.SePercent(HeartRhythm.Sinus), PercentDecimals),
        new("strip_flutter_se", "Flutter Se %", score.SePercent(HeartRhythm.Flutter), PercentDecimals),
        new("strip_noise_se", "Noise Se %", score.SePercent(HeartRhythm.Noise), PercentDecimals),
    ];

    private static Figure[] Shares(string key, string heading, Tally tally) =>
    [
        new($"{key}se", $"{heading}Se %", tally.SePercent, PercentDecimals),
        new($"{key}ppv", $"{heading}+P %", tally.PpvPercent, PercentDecimals),
    ];

    private static Figure[] Errors(string key, string heading, TimingErrors errors) =>
    [
        new($"{key}_mean", heading, errors.MeanMs, MillisecondDecimals),
        new($"{key}_sd", "SD", errors.SdMs, MillisecondDecimals),
        new($"{key}_se", "Se %", errors.SePercent, PercentDecimals),
    ];
}
