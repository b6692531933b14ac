using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Measurements;
using StreamEcg.Signal;

namespace StreamEcg.Actors.Tests.Alarms;

public class LatestFiguresTests
{
    private readonly LatestFigures _figures = new(new SignalFormat(new SampleRate(250), [new("II", true), new("V5", true)]));

    [Fact]
    public void The_QTc_shown_is_the_alarms_and_the_ST_level_names_its_lead()
    {
        _figures.Add(new Beat { Sample = 1, Class = BeatClass.Normal, RrMs = 500, QtMs = 380, LeadStMicrovolts = [40, -90] });

        Assert.Equal(MissingReason.LowConfidence, _figures.At(2, 72, null)[MeasurementCatalog.Qtc].Missing);
        Assert.Equal(412, _figures.At(3, 72, 412)[MeasurementCatalog.Qtc].Value);
        Assert.True(_figures.At(4, 72, 412)[MeasurementCatalog.St] is { Value: -90, Lead: "V5" });
    }
}
