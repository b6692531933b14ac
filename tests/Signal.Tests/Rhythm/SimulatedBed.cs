using StreamEcg.Devices.Simulation;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Rhythm.Scoring;

namespace StreamEcg.Signal.Tests.Rhythm;

/// <summary>A simulated recording that a test can spoil before it is analysed.</summary>
internal sealed class SimulatedBed
{
    public SimulatedBed(Scenario scenario, double seconds, double rateHz = 250, int leads = 2, int seed = 1)
    {
        var simulator = new Simulator(new(scenario) { RateHz = rateHz, Leads = LeadVectors.First(leads), Seed = seed });
        Format = simulator.Format;
        Leads = simulator.Read(At(seconds), Truth).Leads;
    }

    public SimulatedBed(string scenario, double seconds, double rateHz = 250, int leads = 2, int seed = 1)
        : this(Scenarios.Named(scenario), seconds, rateHz, leads, seed)
    {
    }

    public SignalFormat Format { get; private set; }

    public float[][] Leads { get; }

    public SimulationTruth Truth { get; } = new();

    public double OnsetSeconds => Format.Rate.ToSeconds(Truth.Events[0].OnsetSample);

    public double EndSeconds => Format.Rate.ToSeconds(Truth.Events[0].EndSample);

    public static Scenario Script(PatientState usual, params (double From, double Seconds, PatientState State)[] episodes) =>
        new("test", "", usual, [.. episodes.Select(episode => new Episode(null, episode.From, episode.Seconds, episode.State))]);

    public int At(double seconds) => Format.Rate.SamplesIn(seconds);

    /// <summary>Replaces a stretch of one lead, or of all, by a function of the time and the old sample.</summary>
    public SimulatedBed Spoil(double from, double to, Func<double, float, double> sample, int? onlyLead = null)
    {
        foreach (var lead in onlyLead is { } index ? [Leads[index]] : Leads)
        {
            for (var i = At(from); i < Math.Min(At(to), lead.Length); i++)
            {
                lead[i] = (float)sample(Format.Rate.ToSeconds(i), lead[i]);
            }
        }

        return this;
    }

    public SimulatedBed InCounts(double countsPerMillivolt)
    {
        Format = new SignalFormat(Format.Rate, [.. Format.Leads.Select(lead => new LeadInfo(lead.Name, isCalibrated: false))]);
        return Spoil(0, Format.Rate.ToSeconds(Leads[0].Length), (_, millivolts) => 512 + (millivolts * countsPerMillivolt));
    }

    /// <summary>Analyses the recording in chunks, with an order between two of them if one is given.</summary>
    public List<AnalysisOutput> Run(
        AlarmLimits? limits = null, double chunkSeconds = 1, (double At, SignalElement Order)? order = null)
    {
        var size = At(chunkSeconds);
        List<SignalElement> elements = [];
        for (var start = 0; start < Leads[0].Length; start += size)
        {
            if (order is { } due && At(due.At) == start)
            {
                elements.Add(due.Order);
            }

            elements.Add(new SignalChunk([.. Leads.Select(lead => lead[start..Math.Min(start + size, lead.Length)])]));
        }

        return [.. Analysis.Run(new AnalysisSettings(Format, new(), limits ?? AlarmLimits.Ccu), elements)];
    }

    public IReadOnlyList<TimedAlarm> Alarms(AlarmLimits? limits = null, (double At, SignalElement Order)? order = null) =>
        new AlarmedRecord(Format.Rate, Leads[0].Length, Run(limits, order: order).SelectMany(output => output.AlarmChanges))
            .Alarms;
}
