namespace Patrol.Solver.Coverage;

/// <summary>Lists the legs of a replan that the old plan lacks.</summary>
internal sealed class ReplanChanges(V1.Coverage coverage)
{
    private const string Home = "";

    private readonly Dictionary<string, Replan.Types.Progress> progress = coverage.ProgressByUnit();

    private readonly HashSet<(string, string)> fromHotspots =
    [
        .. (coverage.Replan?.Units ?? []).SelectMany(unit =>
            unit.PlannedHotspots.Zip(unit.PlannedHotspots.Skip(1).Append(Home))
        ),
    ];

    /// <param name="ahead">A unit's route from where it is; null if it has nothing more to give.</param>
    public IEnumerable<Change> In(Route? ahead, Unit unit)
    {
        if (coverage.Replan is null || ahead is null)
        {
            yield break;
        }

        var known = progress.GetValueOrDefault(ahead.Unit);
        var from = new Stop
        {
            Place = known?.Place ?? unit.StartPlace,
            EndTime = ahead.DepartureTime ?? known?.Time ?? unit.StartTime,
        };
        foreach (
            var (index, to) in ahead.Stops.Append(new Stop { Place = unit.EndPlaceOrDefault, Hotspot = Home }).Index()
        )
        {
            if (
                index == 0
                    ? to.Hotspot != (known?.PlannedHotspots.FirstOrDefault() ?? Home)
                    : !fromHotspots.Contains((from.Hotspot, to.Hotspot))
            )
            {
                yield return new Change
                {
                    Unit = ahead.Unit,
                    FromPlace = from.Place,
                    ToPlace = to.Place,
                    Hotspot = to.Hotspot,
                    Time = from.EndTime,
                };
            }

            from = to;
        }
    }
}
