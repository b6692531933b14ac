using StreamEcg.Devices.Recordings.Common;

namespace StreamEcg.Devices.Tests.Recordings;

public class LeadNameTests
{
    [Theory, InlineData("D3"), InlineData("D4"), InlineData("d6"), InlineData("CM5")]
    public void A_Holter_lead_is_analysed_beside_a_standard_one(string name) =>
        Assert.Equal([0, 1], LeadChoice.Choose("record", [new("V4", "mV"), new(name, "mV")], [], Assert.Fail));
}
