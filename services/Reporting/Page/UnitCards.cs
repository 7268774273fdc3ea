using Patrol.Contracts;
using Patrol.Reporting.Schedules;

namespace Patrol.Reporting.Page;

/// <summary>A card for each unit to take along. In print, each starts a page.</summary>
internal static class UnitCards
{
    private const int MostStreetsNamed = 4;

    public static Html Of(Schedule schedule) =>
        Html.Of(
            $"""
            <section id="cards">
            <div class="heading"><h2>Unit cards</h2><button type="button" data-print="all">Print all cards</button></div>
            <div class="cards">{schedule.Units.Select(
                (unit, index) => Card(schedule, unit, index)
            )}</div>
            </section>
            """
        );

    private static Html Card(Schedule schedule, UnitSchedule unit, int index)
    {
        if (unit.Activities is [])
        {
            return Html.Of($"");
        }

        var time = Measuring.TimeUse(unit.Activities);
        var words = new LocalWords(schedule.Zone, unit.Activities[0].Start, unit.Activities[^1].End);
        List<Html> rows = [];
        var (visits, way) = (0, "");
        foreach (var activity in unit.Activities)
        {
            if (activity.Doing == Doing.Driving)
            {
                if (rows.Count == 0)
                {
                    rows.Add(Row("", words.Clock(activity.Start), $"Leave {activity.From.Name}", ""));
                }

                way = Way(schedule, activity);
            }
            else if (activity.Doing is Doing.Covering or Doing.OnBreak or Doing.Away)
            {
                rows.Add(
                    Row(
                        activity.Doing == Doing.Covering ? $"{++visits}" : "",
                        $"{words.Clock(activity.Start)}–{words.Clock(activity.End)}",
                        activity.Doing switch
                        {
                            Doing.OnBreak => "Break at ",
                            Doing.Away => "Away at ",
                            _ => "",
                        } + activity.Place.Name,
                        way
                    )
                );
                way = "";
            }
        }

        if (way.Length > 0)
        {
            rows.Add(Row("", words.Clock(unit.Drives.Last().End), $"End at {unit.Drives.Last().Place.Name}", way));
        }

        return Html.Of(
            $"""
            <article class="card">
            <div class="heading">
              <h3><b class="badge" data-unit="{index}">{index + 1}</b> {unit.Name}</h3>
              <button type="button" data-print="one" aria-label="Print the card of {unit.Name}">Print</button>
            </div>
            <p class="note">{words.Span}<br>{Words.Count(visits, "visit")} · {Words.Span(
                time.Covering.ToTimeSpan()
            )} at hotspots ·
            {Words.Span(time.Driving.ToTimeSpan())} driving</p>
            {(
                rows.Count == 0
                    ? Html.Of($"<p>No visits: this unit stays at {unit.Activities[0].Place.Name}.</p>")
                    : Html.Of($"<table>{rows}</table>")
            )}
            </article>
            """
        );
    }

    private static Html Row(string number, string time, string place, string way) =>
        Html.Of(
            $"""<tr><td class="number">{number}</td><th scope="row">{time}</th><td>{place}<small>{way}</small></td></tr>"""
        );

    private static string Way(Schedule schedule, Activity drive) =>
        Words.Span(drive.Length)
        + schedule.PathOf(drive) switch
        {
            null => " drive",
            { Streets.Count: 0 } path => $", {Words.Distance(path.Meters)}",
            { Streets.Count: <= MostStreetsNamed } path =>
                $", {Words.Distance(path.Meters)} by {string.Join(", ", path.Streets)}",
            var path =>
                $", {Words.Distance(path.Meters)} by {string.Join(", ", path.Streets.Take(MostStreetsNamed - 1))} … {path.Streets[^1]}",
        };
}
