using System.CommandLine;

namespace Patrol.Cli.Flags;

internal sealed class MapFlags(Command command)
{
    private readonly Option<string> roads = command.With(
        new Option<string>("--roads")
        {
            HelpName = "MAP",
            Description = "An OpenStreetMap extract: .osm.pbf or .osm.",
            Required = true,
        }
    );

    private readonly Option<double?> snapMeters = command.Number(
        "--snap-meters",
        "How far a place may be from a road. Default: 250."
    );
    private readonly Option<bool> privateRoads = command.Switch("--private-roads", "Also drive on private roads.");

    public RoadMap Read(ParseResult parsed)
    {
        var map = new RoadMap { File = parsed.GetRequiredValue(roads), PrivateRoads = parsed.GetValue(privateRoads) };
        parsed.IfGiven(snapMeters, meters => map.SnapMeters = meters);
        return map;
    }
}
