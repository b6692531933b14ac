using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Measurements;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;
using StreamEcg.Host.Hospital.Fhir;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Storage.Format;
using StreamEcg.Storage.History;
using StreamEcg.Storage.Waveforms;

namespace StreamEcg.Host.Tests.Hospital;

public class FhirBundleTests
{
    private static readonly SignalFormat TwoLeads =
        new(new SampleRate(500), [new LeadInfo("avf") { Resolution = 0.005 }, new LeadInfo("MLII") { Resolution = 0.005 }]);

    private readonly MemoryArchive _archive = new(ExampleBeds.Stay);

    private StayHistory History => StayHistory.Open(_archive, _archive.Stay.Id);

    [Fact]
    public void A_minute_has_an_observation_for_each_measurement_that_was_made()
    {
        _archive.Events.Add(ExampleBeds.Run(ExampleBeds.Device, TwoLeads));
        AddMinute(new MinuteSummary(250, 29_800, 72, 2, 71.64f, Medians(94.2f, 415, 51), [-120.4f, 35]));
        AddMinute(new MinuteSummary(30_200, 30_200, 1, 0, null, Medians(null, null, null), [null, null]));

        var observations = Measurements(0, 120);

        Assert.Equal(
            ["8867-4 147842: 71.6 /min", "148066: 2 /min", "8633-0 147228: 94.2 ms", "8636-3 147236: 415 ms", "hf-end: 51 ms"],
            observations[..5].Select(one => $"{one.Code.Codes()}: {one.Value.Amount()}"));
        Assert.Equal(
            ["131904 avf: -120 uV", "131840 MLII: 35 uV"],
            observations[5].Component.Select(lead => $"{lead.Code.Codes()} {lead.Code!.Text}: {lead.Value.Amount()}"));
        Assert.Equal("148066", Assert.Single(observations[6..]).Code.Codes());
        var rate = observations[0];
        Assert.Equal(("2026-01-05T09:30:20.5Z", "2026-01-05T09:31:19.6Z"), rate.Span());
        Assert.Equal(("MRN-42", _archive.Stay.Patient!.Name), (rate.Subject!.Identifier!.Value, rate.Subject.Display));
        Assert.Equal(("vital-signs", "s"), (rate.Category[0].Codes(), rate.Encounter!.Identifier!.Value));
        Assert.DoesNotContain(observations, one => one.IsLabelledAsTest() || one.Note.Count > 0);
    }

    [Fact]
    public void Ranges_that_adjoin_give_each_observation_once_under_the_same_identifier()
    {
        _archive.Events.Add(ExampleBeds.Run(ExampleBeds.Device, TwoLeads));
        for (var first = 100; first < 120_000; first += 30_000)
        {
            AddMinute(new MinuteSummary(first, first + 29_500, 60, 0, 60, Medians(90, 400, null), []));
        }

        var whole = Identifiers(0, 240);

        Assert.Equal(16, whole.Distinct().Count());
        Assert.Equal(whole, [.. Identifiers(0, 90), .. Identifiers(90, 95), .. Identifiers(95, 240)]);

        List<string?> Identifiers(double from, double to) => [.. Measurements(from, to).Select(one => one.Identifier[0].Value)];
    }

    [Fact]
    public void Each_run_has_its_own_rate_leads_clock_and_label()
    {
        var counts = new SignalFormat(new SampleRate(360), [new LeadInfo("", isCalibrated: false)]);
        _archive.Events.AddRange([ExampleBeds.Run("sim:vt", TwoLeads), ExampleBeds.Run(ExampleBeds.Device, counts, 5000, 10)]);
        _archive.Blocks.AddRange([new(0, [[0.005f], [0]]), new(5000, [[512, 513]])]);
        AddMinute(new MinuteSummary(0, 400, 2, 0, null, Medians(null, null, null), []));
        AddMinute(new MinuteSummary(5000, 5360, 2, 0, null, Medians(null, null, null), []));

        var strips = Strip(0, 20);

        Assert.All([strips, Measurements(0, 20)], pair =>
        {
            Assert.Equal([true, false], pair.Select(one => one.IsLabelledAsTest()));
            Assert.Equal([null, "MRN-42"], pair.Select(one => one.Subject!.Identifier?.Value));
            Assert.Contains("simulated", Assert.Single(pair[0].Note).Text);
        });
        Assert.Equal(["131392", "131328"], strips[0].Component.Select(lead => lead.Code.Codes()));
        Assert.Equal((2m, "0 mV"), (strips[0].Lead(0).Period, strips[0].Lead(0).Origin.Amount()));
        Assert.Equal((2.777777777778m, "0 [arb'U]"), (strips[1].Lead(0).Period, strips[1].Lead(0).Origin.Amount()));
        Assert.Equal(("2026-01-05T09:30:30Z", "2026-01-05T09:30:30.002777Z"), strips[1].Span());
    }

    [Fact]
    public void Samples_come_back_exactly_on_the_converters_steps_or_off_them_with_gaps_marked()
    {
        const float Gap = float.NaN;
        float[] offSteps = [0.0012345f, -3.2e-7f, float.MaxValue];
        _archive.Events.Add(ExampleBeds.Run(ExampleBeds.Device, TwoLeads));
        _archive.Blocks.AddRange([new(100, [[-1.005f, 0, Gap], offSteps]), new(105, [[0.335f], [1]])]);

        var strip = Assert.Single(Strip(0, 10));

        Assert.Equal((0.005m, "-201 0 E E E 67"), (strip.Lead(0).Factor, strip.Lead(0).Data));
        Assert.Equal([-1.005f, 0, Gap, Gap, Gap, 0.335f], strip.Lead(0).Samples());
        Assert.Equal([.. offSteps, Gap, Gap, 1], strip.Lead(1).Samples());
        Assert.Equal(("2026-01-05T09:30:20.2Z", "2026-01-05T09:30:20.21Z"), strip.Span());
    }

    [Fact]
    public void A_long_strip_is_cut_so_that_no_string_outgrows_FHIRs_limit()
    {
        var random = new Random(1);
        float[] samples = [.. Enumerable.Range(0, 100_000).Select(_ => -1e-4f * (1 + random.NextSingle()))];
        _archive.Events.Add(ExampleBeds.Run(ExampleBeds.Device, new SignalFormat(new SampleRate(1000), [new LeadInfo("II")])));
        _archive.Blocks.Add(new WaveformBlock(0, [samples]));

        var pieces = Strip(0, 100);

        Assert.Equal(samples, pieces.SelectMany(piece => piece.Lead(0).Samples()));
        Assert.All(pieces, piece => Assert.InRange(piece.Lead(0).Data!.Length, 1, 1 << 20));
        Assert.Equal("2026-01-05T09:31:25Z", pieces[1].Span().Item1);
    }

    [Theory]
    [InlineData(10, 20, 0, 50)]
    [InlineData(100, 110, 70, 140)]
    [InlineData(100, 500, 230, 530)]
    public void An_alarms_strip_has_a_margin_and_keeps_its_end_if_it_is_too_long(int onsetS, int raisedS, int fromS, int toS)
    {
        var alarm = new AlarmRaised(default, "a", AlarmKind.Vt, onsetS * 100, raisedS * 100, new Dictionary<string, double>());
        _archive.Events.AddRange([ExampleBeds.Run(ExampleBeds.Device, new(new SampleRate(100), [new LeadInfo("II")])), alarm]);
        _archive.Blocks.Add(new WaveformBlock(0, [[.. Enumerable.Range(0, 60_000).Select(position => (float)position)]]));

        var strip = Assert.Single(FhirReader.Observations(StripBundle.Json(History, History.FindAlarm("a"))));

        var positions = strip.Lead(0).Samples();
        Assert.Equal((fromS * 100f, toS * 100f), (positions[0], positions[^1] + 1));
        Assert.StartsWith("Alarm vt (high priority): onset 2026-01-05T09:3", Assert.Single(strip.Note).Text);
    }

    [Fact]
    public void Too_much_and_nothing_are_explained()
    {
        Assert.Empty(Measurements(0, 86_400));
        Assert.Contains("24 h", Assert.Throws<InputException>(() => Measurements(0, 86_401)).Message);
        Assert.Equal(RefusalKind.NotFound, Assert.Throws<RefusedException>(() => Strip(0, 300)).Kind);
        Assert.Contains("300 s", Assert.Throws<InputException>(() => Strip(0, 301)).Message);

        _archive.Events.Add(ExampleBeds.Run("sim:vt", new(new SampleRate(4000), [.. Enumerable.Repeat(new LeadInfo("x"), 16)])));
        Assert.Contains("78 s", Assert.Throws<InputException>(() => Strip(0, 79)).Message);
    }

    private static Dictionary<string, float?> Medians(float? qrsMs, float? qtcMs, float? hfEndMs) =>
        new() { ["qrs_ms"] = qrsMs, ["qtc_ms"] = qtcMs, ["hf_end_ms"] = hfEndMs };

    private void AddMinute(MinuteSummary summary) => _archive.Minutes.Add(new StoredMinute(1, TwoLeads.Rate, summary));

    private List<Hl7.Fhir.Model.Observation> Measurements(double from, double to) =>
        FhirReader.Observations(MeasurementBundle.Json(History, new TimeRange(from, to)));

    private List<Hl7.Fhir.Model.Observation> Strip(double from, double to) =>
        FhirReader.Observations(StripBundle.Json(History, new TimeRange(from, to)));
}
