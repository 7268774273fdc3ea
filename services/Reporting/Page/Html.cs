using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Patrol.Reporting.Page;

/// <summary>Markup. Whatever is interpolated into it is escaped, unless it is markup too.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    public static Html Of(Builder template) => new(template.ToString());

    /// <summary>Only for Patrol's own scripts and styles, and JSON that was encoded for a page.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => markup;

    [InterpolatedStringHandler]
    public readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted<T>(T value, string? format = null) =>
            _ = value switch
            {
                Html html => text.Append(html.markup),
                IEnumerable<Html> parts => text.AppendJoin('\n', parts),
                IFormattable number => text.Append(WebUtility.HtmlEncode(number.ToString(format, null))),
                _ => text.Append(WebUtility.HtmlEncode(value?.ToString())),
            };

        public override string ToString() => text.ToString();
    }
}
