using System.Buffers;

namespace Patrol.Contracts;

/// <summary>Lines of CSV in which a user's text stays text, even to a spreadsheet.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>One line with its line break. Strings are text; anything else is written as it formats.</summary>
    public static string Line(params IEnumerable<object?> cells) =>
        string.Join(',', cells.Select(cell => cell is string text ? Escaped(text) : cell)) + "\n";

    private static string Escaped(string text)
    {
        // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
        var inert =
            text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..]
                ? $"'{text}"
                : text;
        return inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }
}
