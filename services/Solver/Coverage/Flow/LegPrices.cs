namespace Patrol.Solver.Coverage.Flow;

/// <summary>
/// What a replan pays for each leg that the old plan lacks. A leg's price depends on its two ends alone, whichever unit
/// drives it, which keeps the replan a single flow. An end is a window, a start, or home.
/// </summary>
internal sealed class LegPrices
{
    public const int Home = -1;

    // Stands for a hotspot that has no window any more.
    private const int Gone = int.MinValue;

    private readonly HashSet<(int From, int To)> kept = [];

    public LegPrices(V1.Coverage coverage, UnitNetwork kind, long changePrice)
    {
        ChangePrice = changePrice;
        if (coverage.Replan is null)
        {
            return;
        }

        var windows = kind
            .Hotspots.Index()
            .ToDictionary(window => coverage.Hotspots[window.Item].Id, window => window.Index);
        var starts = kind.Starts.Index().ToDictionary(start => start.Item.Units[0], start => Start(start.Index));
        var planned = coverage.Replan.Units.ToDictionary(
            progress => progress.Unit,
            progress => progress.PlannedHotspots
        );
        foreach (var (unit, _) in coverage.Fleet())
        {
            int[] ends =
            [
                starts.GetValueOrDefault(unit, Gone),
                .. (planned.GetValueOrDefault(unit) ?? []).Select(id => windows.GetValueOrDefault(id, Gone)),
                Home,
            ];
            kept.UnionWith(ends.Zip(ends.Skip(1)));
        }
    }

    public long ChangePrice { get; }

    public static int Start(int index) => -2 - index;

    public long Of(int from, int to) => ChangePrice == 0 || from == to || kept.Contains((from, to)) ? 0 : ChangePrice;

    public IEnumerable<(int From, int To)> KeptBetweenWindows() =>
        kept.Where(leg => leg is { From: >= 0, To: >= 0 }).Order();
}
