using StreamEcg.Signal;

namespace StreamEcg.Training.Detection;

/// <summary>From one position up to another.</summary>
internal readonly record struct Interval(int From, int To)
{
    public bool Contains(long position) => position >= From && position < To;
}

/// <summary>Some leads of signal with the truth about their beats.</summary>
internal sealed record Excerpt(SampleRate Rate, float[][] Leads, List<(int Sample, char Code)> Beats)
{
    public int Length => Leads[0].Length;

    /// <summary>Where the truth is not known, so that nothing is learned.</summary>
    public List<Interval> Unmarked { get; init; } = [];

    /// <summary>Where one lead has come off, and shows none of the beats.</summary>
    public List<(int Lead, Interval Time)> Detached { get; } = [];

    /// <summary>Where waves follow each other without a break. Any one point of each cycle may stand for it.</summary>
    public List<(Interval Time, int CycleSamples)> Flutter { get; } = [];

    /// <summary>Where no lead has samples.</summary>
    public Interval Gap { get; set; }

    /// <summary>Whether it shows P waves before any beat. Those are known by their true size, which must then stay.</summary>
    public bool OpensWithPWaves { get; set; }

    /// <summary>How much a single lead's mistake counts. One on a clean signal is the least forgivable.</summary>
    public float Importance { get; set; } = 1;

    /// <summary>Adds a bell curve whose centre and standard deviation are in samples.</summary>
    public static void AddBell(float[] lead, double centre, double width, double height)
    {
        const double ReachInWidths = 4.5;
        var reach = ReachInWidths * width;
        for (var i = (int)Math.Max(0, centre - reach); i < Math.Min(lead.Length, centre + reach); i++)
        {
            lead[i] += (float)(height * Math.Exp(-0.5 * (i - centre) * (i - centre) / (width * width)));
        }
    }

    public Excerpt Cut(int from, int length, IEnumerable<int> leads) => new(
        Rate,
        [.. leads.Select(lead => Leads[lead][from..(from + length)])],
        Beats.ConvertAll(beat => beat with { Sample = beat.Sample - from })
            .FindAll(beat => beat.Sample >= 0 && beat.Sample < length))
    {
        Unmarked = Unmarked.ConvertAll(time => new Interval(time.From - from, time.To - from)),
    };

    /// <summary>A lead's usual size from peak to peak, within the seconds that it has.</summary>
    public float Swing(int lead)
    {
        var ranges = Leads[lead].Chunk(Rate.SamplesIn(1)).Select(second => second.Max() - second.Min()).Order().ToList();
        return ranges[ranges.Count * 2 / 3];
    }
}
