using Patrol.Contracts;
using Patrol.Ingest.Values;

namespace Patrol.Ingest.Reading;

/// <summary>An incident's weight: its weight column, if there is one, times the weight of its type.</summary>
internal sealed class IncidentWeights
{
    public const double Heaviest = 1e9;
    private const string OtherTypes = "*";

    private readonly bool byColumn;
    private readonly Dictionary<string, double> byType = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> unseen;

    public IncidentWeights(ReadOptions options)
    {
        byColumn = options.WeightColumn.Length > 0;
        foreach (var (type, weight) in options.TypeWeight)
        {
            byType[type.Trim()] = weight;
        }

        unseen = [.. byType.Keys.Except([OtherTypes])];
    }

    /// <returns>Null if the weight cannot be read.</returns>
    public float? Of(ReadOnlySpan<char> weightText, ReadOnlySpan<char> type, bool decimalCommas)
    {
        // Between commas, "1,234" may as well be a thousand and more.
        var doubtful = !decimalCommas && weightText is [>= '1' and <= '9', .., ',', _, _, _];
        var weight =
            !byColumn ? 1
            : doubtful ? null
            : CellText.Number(weightText);
        return weight is >= 0 and <= Heaviest ? (float)(weight.Value * OfType(type)) : null;
    }

    public IEnumerable<string> Notices() =>
        unseen.Order().Select(type => $"No incident has the type {Words.Quote(type)} that `type_weight` names.");

    private double OfType(ReadOnlySpan<char> type)
    {
        if (byType.Count == 0)
        {
            return 1;
        }

        if (byType.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(type, out var name, out var weight))
        {
            unseen.Remove(name);
            return weight;
        }

        return byType.GetValueOrDefault(OtherTypes, 1);
    }
}
