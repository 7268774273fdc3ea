using System.CommandLine;
using Patrol.Cli.Flags;
using Patrol.Dispatch.Planning;

namespace Patrol.Cli.Commands;

internal sealed class PlanCoverageCommand : OneShotCommand
{
    private readonly Argument<string[]> files;
    private readonly MapFlags map;
    private readonly ShiftFlags shift;
    private readonly SolveFlags solve;
    private readonly HotspotFlags hotspots;
    private readonly ReadFlags reading;

    public PlanCoverageCommand(Terminal terminal)
        : base("coverage", "Plan a shift that spends the most weighted minutes at hotspots.", terminal)
    {
        files = With(
            new Argument<string[]>("INCIDENTS")
            {
                Description = "CSV files of incidents.",
                Arity = ArgumentArity.OneOrMore,
            }
        );
        (map, shift, solve) = (new MapFlags(this), new ShiftFlags(this), new SolveFlags(this, defaultFolder: "plan"));
        (hotspots, reading) = (new HotspotFlags(this), new ReadFlags(this));
    }

    protected override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (roads, incidents) = (map.Read(parsed), parsed.GetRequiredValue(files));
        var zone = reading.Zone(parsed)
            ?? ZoneGuess.Near(
                (await Services.Network.DescribeMapAsync(new() { Map = roads }, cancellationToken: cancellation))
                    .Extent
                    .Box
                    .Center,
                Terminal
            );
        var (station, unit) = shift.Read(parsed, zone, Terminal);
        var order = new ShiftOrder(
            incidents,
            reading.Read(parsed, zone),
            roads,
            [station],
            [unit],
            hotspots.Read(parsed, solve.Seed(parsed))
        );
        var output = solve.Output(parsed, Terminal, inputs: [.. incidents, roads.File]);

        var pipeline = Pipeline(cancellation);
        return await output.DeliverAsync(pipeline, await pipeline.PlanAsync(order, solve.Read(parsed)));
    }
}
