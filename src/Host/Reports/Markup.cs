using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace StreamEcg.Host.Reports;

/// <summary>HTML that is safe to put into a page: in an interpolated string, all that is not itself markup is escaped.</summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    // A guess at the length of a number or a word, to size the buffer.
    private const int CharactersPerValue = 8;

    private readonly StringBuilder? _html = new(literalLength + (formattedCount * CharactersPerValue));

    public static Markup Of(Markup markup) => markup;

    /// <summary>Text of our own, such as a style sheet, that must not be escaped.</summary>
    public static Markup Verbatim(string html)
    {
        var markup = new Markup(html.Length, 0);
        markup.AppendLiteral(html);
        return markup;
    }

    public void AppendLiteral(string html) => _html!.Append(html);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        switch (value)
        {
            case Markup markup:
                _html!.Append(markup._html);
                break;
            case IEnumerable<Markup> parts:
                _html!.AppendJoin('\n', parts);
                break;
            default:
                var text = value is IFormattable formattable
                    ? formattable.ToString(format, CultureInfo.InvariantCulture)
                    : value?.ToString();
                _html!.Append(WebUtility.HtmlEncode(text));
                break;
        }
    }

    public override string ToString() => _html?.ToString() ?? "";
}
