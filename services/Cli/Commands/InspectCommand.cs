using System.CommandLine;
using Patrol.Cli.Flags;
using Patrol.Cli.Output;
using Patrol.Contracts;

namespace Patrol.Cli.Commands;

internal sealed class InspectCommand : OneShotCommand
{
    private readonly Argument<string> file;
    private readonly Option<bool> json;
    private readonly ReadFlags reading;

    public InspectCommand(Terminal terminal)
        : base("inspect", "Show what is understood of an incident file.", terminal)
    {
        file = With(new Argument<string>("INCIDENTS") { Description = "A CSV file of incidents." });
        (json, reading) = (this.Switch("--json", "Print the summary as JSON."), new ReadFlags(this));
    }

    protected override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var zone = reading.Zone(parsed) ?? ZoneGuess.Near(null, Terminal);
        var request = new ReadIncidentsRequest
        {
            Files = { parsed.GetRequiredValue(file) },
            Options = reading.Read(parsed, zone),
        };
        var summary = (await Services.Ingest.ReadIncidentsAsync(request, cancellationToken: cancellation)).Summaries[0];
        if (parsed.GetValue(json))
        {
            Terminal.Output.Write(MessageJson.Format(summary, withDefaults: true));
            return ExitCode.Done;
        }

        var first = summary.FirstUsable;
        Terminal.Say(
            $"{summary.File}: {Words.Count(summary.Rows, "row")}, {summary.UsableRows:N0} with a location and a time"
        );
        foreach (var line in ProgressLog.Details(summary, this))
        {
            Terminal.Say($"  {line}");
        }

        Terminal.Say(
            $"  first usable: row {first.Row}, at {first.Latitude},{first.Longitude}, on {first.LocalTime} in {summary.Zone}"
        );
        Terminal.Say($"  area: {summary.Box.InWords()}");
        return ExitCode.Done;
    }
}
