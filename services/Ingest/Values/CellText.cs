using System.Globalization;

namespace Patrol.Ingest.Values;

/// <summary>Numbers and coordinates as exports and spreadsheets write them.</summary>
internal static class CellText
{
    private const int LongestNumber = 40;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Blanks = new HashSet<string>(
        ["", "-", "NA", "N/A", "#N/A", "NaN", "NULL", "None", "Unknown", "\\N"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsBlank(ReadOnlySpan<char> text) =>
        text.IsEmpty || (!char.IsAsciiDigit(text[^1]) && Blanks.Contains(text));

    /// <summary>A finite number with a decimal point or comma, and no grouping of thousands.</summary>
    public static double? Number(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestNumber)
        {
            return null;
        }

        // A leading apostrophe is how a spreadsheet keeps a number as text.
        Span<char> plain = stackalloc char[text.Length];
        text.Replace(plain, ',', '.');
        plain.Replace('\u2212', '-');
        return
            double.TryParse(plain.TrimStart('\''), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : null;
    }

    /// <summary>Decimal degrees, perhaps with a degree sign and a hemisphere.</summary>
    public static double? Degrees(ReadOnlySpan<char> text) =>
        text switch
        {
            [.. var size, 'N' or 'E'] when Number(size.TrimEnd(" °")) is >= 0 and var degrees => degrees,
            [.. var size, 'S' or 'W'] when Number(size.TrimEnd(" °")) is >= 0 and var degrees => -degrees,
            _ => Number(text.TrimEnd('°')),
        };

    /// <summary>"(latitude, longitude)", with or without the brackets, or "POINT (longitude latitude)".</summary>
    public static (double Latitude, double Longitude)? Pair(ReadOnlySpan<char> text)
    {
        var cursor = new Cursor(text);
        var isPoint = cursor.Take("POINT");
        var inside = cursor.Rest.Trim(" ()");
        var split = inside.IndexOf(isPoint ? ' ' : ',');
        return
            split > 0
            && inside.Contains('.')
            && Degrees(inside[..split].Trim()) is { } first
            && Degrees(inside[(split + 1)..].Trim()) is { } second
            ? isPoint
                ? (second, first)
                : (first, second)
            : null;
    }
}
