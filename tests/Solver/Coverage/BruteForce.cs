namespace Patrol.Tests.Solver.Coverage;

/// <summary>Tries everything that every unit could do, with no reasoning about which moves can be best.</summary>
internal static class BruteForce
{
    public static double Optimum(Problem problem)
    {
        var town = new InMinutes(problem);
        return town.MinDwell > 0 ? ByVisits(town, 0, town.Starts[0].Place, town.Starts[0].Minute, 0) : ByMinutes(town);
    }

    private static double ByVisits(InMinutes town, int unit, int place, int minute, int visited)
    {
        var best =
            unit + 1 < town.Starts.Length
                ? ByVisits(town, unit + 1, town.Starts[unit + 1].Place, town.Starts[unit + 1].Minute, visited)
                : 0;
        foreach (var (index, spot) in town.Spots.Index().Where(spot => (visited & (1 << spot.Index)) == 0))
        {
            var stay = town.Last(index) - Math.Max(spot.Open, minute + town.Drive[place][spot.Place]);
            if (stay >= town.MinDwell)
            {
                best = Math.Max(
                    best,
                    (stay * spot.Weight) + ByVisits(town, unit, spot.Place, town.Last(index), visited | (1 << index))
                );
            }
        }

        return best;
    }

    /// <summary>In each minute, each unit covers one hotspot that it can get to, or none.</summary>
    private static double ByMinutes(InMinutes town)
    {
        var known = new Dictionary<string, double>();
        return From(0, 0, town.Starts, 0);

        double From(int minute, int unit, (int Place, int Minute)[] lastSeen, int taken)
        {
            if (unit == lastSeen.Length)
            {
                return minute + 1 < town.End ? From(minute + 1, 0, lastSeen, 0) : 0;
            }

            var key =
                $"{minute} {unit} {taken} {string.Concat(lastSeen.Select(seen => (seen.Place, Math.Max(seen.Minute, minute - 3))))}";
            if (known.TryGetValue(key, out var best))
            {
                return best;
            }

            best = From(minute, unit + 1, lastSeen, taken);
            foreach (var (index, spot) in town.Spots.Index())
            {
                if (
                    (taken & (1 << index)) == 0
                    && spot.Open <= minute
                    && minute < town.Last(index)
                    && lastSeen[unit].Minute + town.Drive[lastSeen[unit].Place][spot.Place] <= minute
                )
                {
                    var next = lastSeen.ToArray();
                    next[unit] = (spot.Place, minute + 1);
                    best = Math.Max(best, spot.Weight + From(minute, unit + 1, next, taken | (1 << index)));
                }
            }

            return known[key] = best;
        }
    }
}
