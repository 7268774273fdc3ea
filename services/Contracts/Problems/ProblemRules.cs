namespace Patrol.Contracts;

/// <summary>What makes a problem well formed, as the protos state it. Paths are spelt as in a problem file.</summary>
internal static class ProblemRules
{
    public const int MostPlaces = 10_000;
    public const int MostMatrixPlaces = 3_000;
    private const int LongestId = 200;
    private const double FarthestPointMeters = 1e9;

    /// <exception cref="InputException">With every bad field.</exception>
    public static void Validate(Problem? problem)
    {
        if (problem is null || problem.ModelCase == Problem.ModelOneofCase.None)
        {
            throw new InputException(Reasons.InvalidField, "The problem has no model. Add one, such as \"coverage\".");
        }

        if (problem is { Coverage: null, Deployment: null })
        {
            throw new InputException(
                Reasons.Unsupported,
                $"This version of Patrol solves coverage and deployment, not {problem.ModelName}."
            );
        }

        Zones.Find(problem.Zone);
        var faults = new Faults();
        FormatVersion(faults, problem.FormatVersion, Problem.CurrentFormatVersion);
        var most = problem.Travel is { StraightLine: null } ? MostMatrixPlaces : MostPlaces;
        Size(problem.Places.Count, most, "places");
        var places = Places(faults, problem);
        Travel(faults, problem);
        if (problem.Coverage is { } coverage)
        {
            CoverageRules.Check(faults, coverage, places);
            faults.ThrowIfAny();
            ReplanRules.Check(faults, coverage, places);
        }
        else
        {
            DeploymentRules.Check(faults, problem.Deployment!, places);
        }

        faults.ThrowIfAny();
    }

    public static void FormatVersion(Faults faults, int version, int current) =>
        faults.Require(
            version >= 0 && version <= current,
            "formatVersion",
            $"is {version}, and this version of Patrol reads up to {current}. Upgrade Patrol."
        );

    public static void Size(long count, int most, string what)
    {
        if (count > most)
        {
            throw new InputException(Reasons.TooLarge, $"The problem has {count:N0} {what}; the limit is {most:N0}.");
        }
    }

    public static void Id(Faults faults, string field, string id, HashSet<string> taken)
    {
        if (
            faults.Require(id.Length is > 0 and <= LongestId, field, "needs from 1 to 200 characters.")
            && !taken.Add(id)
        )
        {
            faults.Add(field, $"{Words.Quote(id)} is used twice.");
        }
    }

    public static void PlaceReference(Faults faults, string field, string id, HashSet<string> places)
    {
        if (!places.Contains(id))
        {
            faults.Add(field, id.Length == 0 ? "is missing." : $"{Words.Quote(id)} is not the id of a place.");
        }
    }

    public static void Map(Faults faults, string field, RoadMap? map)
    {
        if (faults.Require(map is { File.Length: > 0 }, $"{field}.file", "is missing. Name an .osm.pbf or .osm file."))
        {
            faults.Range($"{field}.snapMeters", map!.SnapMetersOrDefault, 0, 5_000);
            faults.Require(map.Closures.Count <= 1_000, $"{field}.closures", "has more than 1,000 locations.");
            foreach (var (index, closure) in map.Closures.Index())
            {
                faults.Location($"{field}.closures[{index}]", closure);
            }
        }
    }

    private static HashSet<string> Places(Faults faults, Problem problem)
    {
        var ids = new HashSet<string>();
        foreach (var (index, place) in problem.Places.Index())
        {
            var field = $"places[{index}]";
            Id(faults, $"{field}.id", place.Id, ids);
            if (place.Point is { } point)
            {
                faults.Range($"{field}.point.x", point.X, -FarthestPointMeters, FarthestPointMeters);
                faults.Range($"{field}.point.y", point.Y, -FarthestPointMeters, FarthestPointMeters);
            }
            else if (place.Location is { } location)
            {
                faults.Location($"{field}.location", location);
            }

            _ =
                faults.Require(
                    place.Location is not null || problem.Travel?.RoadMap is null,
                    field,
                    "needs a location, since travel is a road map."
                )
                && faults.Require(
                    place.PositionCase != Place.PositionOneofCase.None || problem.Travel?.StraightLine is null,
                    field,
                    "needs a point or a location, since travel is in straight lines."
                )
                && faults.Require(
                    place.PositionCase == problem.Places[0].PositionCase,
                    field,
                    "differs from the first place: give all a point, or all a location."
                );
        }

        return ids;
    }

    private static void Travel(Faults faults, Problem problem)
    {
        switch (problem.Travel)
        {
            case { StraightLine: { } line }:
                faults.Range("travel.straightLine.metersPerSecond", line.MetersPerSecond, 0.001, 1e6);
                break;
            case { RoadMap: { } map }:
                Map(faults, "travel.roadMap", map);
                break;
            case { Matrix: { } matrix }:
                Matrix(faults, matrix, problem.Places.Count);
                break;
            default:
                faults.Add("travel", "is missing. Give \"straightLine\", \"matrix\" or \"roadMap\".");
                break;
        }
    }

    private static void Matrix(Faults faults, Matrix matrix, int places)
    {
        faults.Require(
            matrix.Rows.Count == places,
            "travel.matrix.rows",
            $"has {matrix.Rows.Count} rows for {places} places."
        );
        foreach (var (from, row) in matrix.Rows.Index())
        {
            var field = $"travel.matrix.rows[{from}].seconds";
            faults.Require(row.Seconds.Count == places, field, $"has {row.Seconds.Count} times for {places} places.");
            for (var to = 0; to < row.Seconds.Count; to++)
            {
                if (!(row.Seconds[to] >= 0))
                {
                    faults.Add($"{field}[{to}]", $"{row.Seconds[to]} is not a time. For no way, write \"Infinity\".");
                }
            }
        }
    }
}
