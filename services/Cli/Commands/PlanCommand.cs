using System.CommandLine;
using NodaTime;
using Patrol.Cli.Flags;
using Patrol.Dispatch.Planning;

namespace Patrol.Cli.Commands;

/// <summary>What planning from incidents and a map takes, whichever model says who works when.</summary>
internal abstract class PlanCommand : OneShotCommand
{
    private readonly Argument<string[]> files;
    private readonly MapFlags map;
    private readonly StartFlag start;
    private readonly SolveFlags solve;
    private readonly HotspotFlags hotspots;
    private readonly ReadFlags reading;

    protected PlanCommand(string model, string description, Terminal terminal)
        : base(model, description, terminal)
    {
        files = With(
            new Argument<string[]>("INCIDENTS")
            {
                Description = "CSV files of incidents.",
                Arity = ArgumentArity.OneOrMore,
            }
        );
        (map, Fleet, start) = (new MapFlags(this), new FleetFlags(this), new StartFlag(this));
        (solve, hotspots, reading) = (
            new SolveFlags(this, defaultFolder: "plan"),
            new HotspotFlags(this),
            new ReadFlags(this)
        );
    }

    protected FleetFlags Fleet { get; }

    /// <summary>Completes an order that has its stations, with the units and their shifts.</summary>
    protected abstract Task<ShiftOrder> StaffAsync(
        ShiftOrder order,
        ParseResult parsed,
        ZonedDateTime first,
        CancellationToken cancellation
    );

    protected sealed override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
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
        var order = new ShiftOrder(
            incidents,
            reading.Read(parsed, zone),
            roads,
            Fleet.Stations(parsed),
            [],
            hotspots.Read(parsed, solve.Seed(parsed))
        );
        order = await StaffAsync(order, parsed, start.Read(parsed, zone, Terminal), cancellation);
        var output = solve.Output(parsed, Terminal, inputs: [.. incidents, roads.File]);

        var pipeline = Pipeline(cancellation);
        return await output.DeliverAsync(pipeline, await pipeline.PlanAsync(order, solve.Read(parsed)));
    }
}
