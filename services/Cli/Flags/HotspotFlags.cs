using System.CommandLine;
using Google.Protobuf.WellKnownTypes;
using WindowKind = Patrol.V1.HotspotOptions.Types.Windows;

namespace Patrol.Cli.Flags;

internal sealed class HotspotFlags(Command command)
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly Option<int?> sites = command.Whole(
        "--sites",
        "The most sites to choose. Default: 20 a unit, at least 100; for deployment, 6 and 30."
    );
    private readonly Option<double?> radius = command.Number(
        "--radius-meters",
        "How far a site reaches. Default: 200."
    );

    private readonly Option<double?> halfLife = command.Number(
        "--half-life-days",
        "The age at which an incident counts half. Default: 365."
    );

    private readonly Option<WindowKind?> windows = command.Choice(
        "--windows",
        "Brief visits, or each site's busier hours whole. Default: short; for deployment, long.",
        ("short", WindowKind.Short),
        ("long", WindowKind.Long)
    );

    private readonly Option<Duration?> minDwell = command.Span(
        "--min-dwell",
        Minute,
        "The shortest visit. Default: 10m."
    );
    private readonly Option<Duration?> maxDwell = command.Span(
        "--max-dwell",
        Minute,
        "The longest visit. Default: 5m more."
    );
    private readonly Option<Duration?> gap = command.Span(
        "--gap",
        Minute,
        "The least time between visits to a site. Default: 1h."
    );

    public HotspotOptions Read(ParseResult parsed, int? seed)
    {
        var options = new HotspotOptions
        {
            Windows = parsed.GetValue(windows) ?? WindowKind.Unspecified,
            MinDwell = parsed.GetValue(minDwell),
            MaxDwell = parsed.GetValue(maxDwell),
            Gap = parsed.GetValue(gap),
        };
        parsed.IfGiven(sites, count => options.Sites = count);
        parsed.IfGiven(radius, meters => options.RadiusMeters = meters);
        parsed.IfGiven(halfLife, days => options.HalfLifeDays = days);
        if (seed is { } given)
        {
            options.Seed = given;
        }

        return options;
    }
}
