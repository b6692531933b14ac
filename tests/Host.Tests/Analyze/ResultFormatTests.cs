using System.Text;
using StreamEcg.Host.Reports;
using StreamEcg.Host.Results;

namespace StreamEcg.Host.Tests.Analyze;

public class ResultFormatTests
{
    [Theory]
    [InlineData(1.05, 3, "1.050")]
    [InlineData(-0.04, 1, "0.0")]
    [InlineData(-0.26, 1, "-0.3")]
    [InlineData(99.996, 2, "100.00")]
    [InlineData(-12.4, 0, "-12")]
    [InlineData(2_592_000.0028, 4, "2592000.0028")]
    [InlineData(double.NaN, 1, "")]
    [InlineData(null, 1, "")]
    public void A_number_has_a_decimal_point_and_a_missing_one_is_empty(double? value, int decimals, string expected)
    {
        var text = new StringBuilder();

        new CsvRow(text).Whole(null).Number(value, decimals).End();

        Assert.Equal($",{expected}\n", text.ToString());
    }

    [Fact]
    public void The_running_median_is_the_median_of_the_rounded_values()
    {
        var random = new Random(1);
        float[] values = [.. Enumerable.Range(0, 1001).Select(_ => (float)((random.NextDouble() * 200) - 50))];
        var median = new RunningMedian(decimals: 1);
        Assert.Null(median.Median);

        Array.ForEach(values, median.Add);

        Assert.Equal(values.Order().ElementAt(500), median.Median!.Value, tolerance: 0.051);
    }

    [Fact]
    public void Markup_escapes_text_and_keeps_markup()
    {
        const string Name = "\"><img src=x>";

        Markup page = $"""<p title="{Name}">{Markup.Of($"<b>{Name}</b>")}{new[] { Markup.Of($"<br>") }}{1.5:F2}</p>""";

        Assert.Equal(
            """<p title="&quot;&gt;&lt;img src=x&gt;"><b>&quot;&gt;&lt;img src=x&gt;</b><br>1.50</p>""", page.ToString());
    }
}
