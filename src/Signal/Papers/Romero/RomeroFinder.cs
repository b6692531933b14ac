using StreamEcg.Signal.LatePotentials;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Papers.Romero;

/// <summary>
/// The QRS end point of Romero Legarreta et al., "Analysis of Ventricular Late Potentials Prior to the Onset of Ventricular
/// Tachyarrhythmias": where one beat's energy of 70 to 200 Hz dies away. docs/methods.md lists the departures.
/// </summary>
internal sealed class RomeroFinder : ILatePotentialFinder
{
    private const double LeastRateHz = 500;
    private const double LowHz = 70;
    private const double HighHz = 200;
    private const int VoicesPerOctave = 8;

    // Steps count from the R wave. The two reference steps lie before the P wave and after the T wave.
    private const int StepMs = 10;
    private const int EarlyReferenceMs = -260;
    private const int LateReferenceMs = 400;
    private const double ThresholdShare = 0.01;

    // The paper's normal complexes end by 60 ms, and those with a late potential from 70 ms on.
    private const int LateFromMs = 70;

    // No complex lasts longer after its peak.
    private const int LastStepMs = 200;

    private readonly BedSignal _signal;
    private readonly (Kernel Kernel, double Hertz)[] _scales;
    private readonly float[] _coefficients;
    private readonly int _reach;

    public RomeroFinder(BedSignal signal)
    {
        _signal = signal;
        var frequencies = Scalogram.Frequencies(LowHz, HighHz, VoicesPerOctave);
        _scales = [.. frequencies.Select(hertz => (Scalogram.KernelAt(hertz, signal.Rate), hertz))];
        _reach = _scales[^1].Kernel.Before;
        _coefficients = new float[SamplesAt(StepMs) + 1];
    }

    public LatePotentialResult Find(BeatDraft beat)
    {
        if (_signal.Rate.Hertz < LeastRateHz)
        {
            return LatePotentialResult.Absent(MissingReason.RateTooLow);
        }

        if (_signal.FirstUsableLead(beat, _reach, SamplesAt(LateFromMs) + _reach) is not { } index)
        {
            return LatePotentialResult.Absent(MissingReason.SignalMissing);
        }

        var lead = _signal.Leads[index];
        var reference = double.MinNumber(Energy(lead, beat.Sample, EarlyReferenceMs), Energy(lead, beat.Sample, LateReferenceMs));
        var atR = Energy(lead, beat.Sample, 0);
        if (!(atR > reference))
        {
            return LatePotentialResult.Absent(double.IsNaN(reference) ? MissingReason.SignalMissing : MissingReason.TooNoisy);
        }

        // Equation 7, with the energy of the step that starts at R.
        var threshold = reference + (ThresholdShare * (atR - reference));
        for (var ms = StepMs; ms <= LastStepMs; ms += StepMs)
        {
            var energy = Energy(lead, beat.Sample, ms);
            if (double.IsNaN(energy))
            {
                return LatePotentialResult.Absent(MissingReason.SignalMissing);
            }

            if (energy < threshold)
            {
                return new LatePotentialResult(ms, IsLate: ms >= LateFromMs);
            }
        }

        return LatePotentialResult.Absent(MissingReason.NotFound);
    }

    // Equation 6 over one step, for each sample since steps may differ by one; NaN if the lead lacks a sample.
    private double Energy(LeadSignal lead, long rSample, int fromMs)
    {
        var (from, to) = (rSample + SamplesAt(fromMs), rSample + SamplesAt(fromMs + StepMs));
        if (!lead.IsComplete(from - _reach, to + _reach))
        {
            return double.NaN;
        }

        var samples = lead.Raw.Between(from - _reach, to + _reach);
        var row = _coefficients.AsSpan(0, (int)(to - from));
        var energy = 0.0;
        foreach (var (kernel, hertz) in _scales)
        {
            // On a logarithmic grid of scales, da / a² is proportional to the frequency.
            kernel.Apply(samples, _reach, row);
            energy += hertz * VectorMath.Dot(row, row);
        }

        return energy / row.Length;
    }

    private int SamplesAt(int ms) => _signal.Rate.SamplesIn(ms / 1000.0);
}
