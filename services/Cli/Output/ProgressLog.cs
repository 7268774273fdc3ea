using System.CommandLine;
using Patrol.Cli.Flags;
using Patrol.Contracts;
using Patrol.Dispatch.Planning;

namespace Patrol.Cli.Output;

/// <summary>Tells the user what the pipeline has done, what it chose, and what it dropped.</summary>
internal sealed class ProgressLog(Terminal terminal, Command command)
{
    private const int FewIncidents = 200;
    private const int MostSitesNamed = 5;

    public static IEnumerable<string> Details(FileSummary file, Command command) =>
        [
            $"columns: {file.Columns.InWords()}",
            .. file.Dropped.Select(rows =>
                $"dropped: {Words.Count(rows.Rows, "row")} {rows.Reason.InWords()}, the first in row {rows.FirstRow:N0}"
            ),
            .. file.Notices.Select(notice => $"notice: {FlagErrors.InFlags(notice, command)}"),
        ];

    public void Show(PlanningStep step)
    {
        switch (step)
        {
            case MapRead { Map: var map }:
                terminal.Note(
                    "map",
                    $"{Words.Distance(map.RoadMeters)} of road, {Words.Share(map.ConnectedMeters, map.RoadMeters)} of it connected, "
                        + $"{Words.Count(map.TurnRestrictions, "turn restriction")}"
                );
                break;
            case IncidentsRead read:
                foreach (var file in read.Files)
                {
                    var heading = $"{file.File}: {file.UsedRows:N0} of {Words.Count(file.Rows, "row")} used";
                    terminal.Note("incidents", string.Join("\n  ", [heading, .. Details(file, command)]));
                }

                break;
            case StationChosen { Station: var station }:
                terminal.Note(
                    "default",
                    $"--station {station.Latitude},{station.Longitude} (the road nearest the middle of the incidents)"
                );
                break;
            case HotspotsFound found:
                ShowHotspots(found.Draft);
                break;
            case TravelResolved resolved:
                ShowTravel(resolved.Problem);
                break;
        }
    }

    private void ShowHotspots(DraftProblemResponse draft)
    {
        var (evidence, options) = (draft.Evidence, draft.Options);
        var windows =
            options.Windows == HotspotOptions.Types.Windows.Long
                ? "--windows long"
                : $"--windows short --min-dwell {options.MinDwell.Seconds / 60.0:0.##}m --max-dwell {options.MaxDwell.Seconds / 60.0:0.##}m "
                    + $"--gap {options.Gap.Seconds / 60.0:0.##}m --seed {options.Seed}";
        terminal.Note(
            "hotspots",
            $"{Words.Count(evidence.Sites.Count, "site")} reach {Words.Share(evidence.Sites.Sum(site => site.Share), 1)} of the incident "
                + $"weight, and offer {Words.Count(draft.Problem.Hotspots.Count, "window")}\n"
                + $"  with --sites {options.Sites} --radius-meters {options.RadiusMeters} --half-life-days {options.HalfLifeDays}\n  {windows}"
        );
        if (draft.Problem.Hotspots.Count == 0)
        {
            terminal.Warn("No visit fits in the shift. Lengthen the shift, or lower --min-dwell.");
        }

        if (evidence.Incidents < FewIncidents)
        {
            terminal.Warn($"With only {Words.Count(evidence.Incidents, "incident")}, the sites owe much to chance.");
        }
    }

    private void ShowTravel(Problem problem)
    {
        var unreachable = problem.Travel.Matrix.Unreachable;
        terminal.Note(
            "travel",
            $"driving times between {Words.Count(problem.Places.Count - unreachable.Count, "place")}"
        );
        foreach (var place in problem.Places.Where(place => unreachable.ContainsKey(place.Id)).Take(MostSitesNamed))
        {
            terminal.Warn(
                $"{place.Id} at {place.Location.Latitude},{place.Location.Longitude} is out of reach. {unreachable[place.Id]}"
            );
        }

        if (unreachable.Count > MostSitesNamed)
        {
            terminal.Warn($"So are {unreachable.Count - MostSitesNamed:N0} more places. The plan lists each.");
        }
    }
}
