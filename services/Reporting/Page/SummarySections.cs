using Google.Protobuf.WellKnownTypes;
using Patrol.Contracts;
using Patrol.Reporting.Schedules;

namespace Patrol.Reporting.Page;

/// <summary>The parts of the report that say how good the plan is, and what it rests on.</summary>
internal static class SummarySections
{
    public static Html Proof(Plan plan) =>
        plan.Status == PlanStatus.Optimal
            ? Html.Of(
                $"""
                <p class="proof"><strong>Proved optimal</strong>No plan covers more than these {plan.Objective:#,0.#} weighted minutes.</p>
                """
            )
            : Html.Of(
                $"""
                <p class="proof unproved"><strong>{Shortfall(plan)}</strong>{plan.Objective:#,0.#} weighted minutes.
                {(plan.HasBound ? $"No plan covers more than {plan.Bound:#,0.#}." : "The search gave no bound.")}</p>
                """
            );

    public static Html Figures(Measures measures)
    {
        static Html Figure(string value, string label, string detail) =>
            Html.Of($"<div><strong>{value}</strong><span>{label}</span><small>{detail}</small></div>");
        static Html TimeShare(Duration part, Duration whole, string label) =>
            Figure(
                Words.Share(part.Seconds, whole.Seconds),
                label,
                $"{Words.Span(part.ToTimeSpan())} of {Words.Span(whole.ToTimeSpan())}"
            );

        return Html.Of(
            $"""
            <section class="figures" aria-label="Key figures">
            {TimeShare(measures.Fleet.Covering, measures.Fleet.Shift, "of the shift at hotspots")}
            {Figure($"{measures.VisitedSites:N0}", "sites visited", $"of {measures.Sites:N0}")}
            {Figure(
                Words.Share(measures.VisitedHotspots, measures.Hotspots),
                "of hotspots covered",
                $"{measures.VisitedHotspots:N0} of {measures.Hotspots:N0} time windows"
            )}
            {TimeShare(measures.CoveredTime, measures.HotspotTime, "of hotspot time covered")}
            </section>
            """
        );
    }

    public static Html TimeUse(Measures.Types.TimeUse time)
    {
        Html Row(string label, Duration part) =>
            Bar(
                label,
                part.Seconds,
                time.Shift.Seconds,
                Words.Share(part.Seconds, time.Shift.Seconds),
                Words.Span(part.ToTimeSpan())
            );

        return Html.Of(
            $"""
            <section>
            <h2>How the units spend the shift</h2>
            <table class="bars">
            {Row("At hotspots", time.Covering)}{Row("Driving", time.Driving)}
            {Row("Waiting", time.Waiting)}{Row("At the station", time.AtStation)}
            {(time.OnBreak.Seconds > 0 ? Row("On breaks", time.OnBreak) : Html.Empty)}
            {(time.Away.Seconds > 0 ? Row("Called away", time.Away) : Html.Empty)}
            </table>
            <p class="note">A unit that arrives before a hotspot opens waits there, and that time earns nothing.</p>
            </section>
            """
        );
    }

    public static Html FurtherUnits(Schedule schedule)
    {
        var (plan, fleet) = (schedule.Plan, schedule.Units.Count);
        if (plan.FurtherUnitGains.Count == 0)
        {
            return Html.Empty;
        }

        var rows = plan.FurtherUnitGains.Select(
            (gain, index) =>
                Bar(
                    $"Unit {fleet + index + 1}",
                    gain,
                    Math.Max(plan.Objective / fleet, plan.FurtherUnitGains[0]),
                    plan.Objective > 0 ? $"+{gain / plan.Objective:0.0%}" : "",
                    $"{gain:#,0.#} weighted min"
                )
        );
        return Html.Of(
            $"""
            <section id="further">
            <h2>What each further unit would add</h2>
            <table class="bars">{rows}</table>
            <p class="note">Each is the gain of a best plan with one more unit. The units in this plan average
            {plan.Objective / fleet:#,0.#} weighted minutes.</p>
            </section>
            """
        );
    }

    public static Html Basis(Schedule schedule, LocalWords words)
    {
        var files = schedule.Backdrop.Files.Select(file =>
            Html.Of(
                $"""
            <li><strong>{Path.GetFileName(file.File)}</strong>: {file.UsedRows:N0} of {Words.Count(file.Rows, "row")} used{string.Concat(
                file.Dropped.Select(rows => $"; {rows.Rows:N0} {rows.Reason.InWords()}"))}.</li>
            """
            )
        );
        var evidence = schedule.Backdrop.Evidence is not { FirstTime: not null, LastTime: not null } known
            ? Html.Empty
            : Html.Of(
                $"""
                <p>The sites come from {Words.Count(known.Incidents, "incident")} between {words.Date(
                    known.FirstTime
                )} and
                {words.Date(known.LastTime)}. Together they have {Words.Share(
                    known.Sites.Sum(site => site.Share),
                    1
                )} of the incident weight
                within {Words.Distance(
                    known.RadiusMeters
                )}, with recent incidents counting more. A hotspot's weight is its site's rate at
                that hour and weekday, where the average is 1.</p>
                <ul>{files}</ul>
                """
            );
        return Html.Of(
            $"""
            <section id="basis">
            <h2>What this plan rests on</h2>
            {evidence}
            <p>A hotspot is a site during a window of time. A weighted minute is a minute of one, times its weight.
            {(
                schedule.Backdrop.Paths.Count > 0
                    ? "Driving times follow speed limits, without traffic or signals."
                    : ""
            )}
            The proof is about these hotspots and travel times. It does not show that patrols prevent crime or crashes, and past
            records reflect where incidents were reported as well as where they happened.</p>
            </section>
            """
        );
    }

    public static Html Bar(string label, double part, double whole, string share, string amount) =>
        Html.Of(
            $"""
            <tr><th scope="row">{label}</th>
            <td><svg aria-hidden="true"><rect width="{(
                whole > 0 ? part / whole : 0
            ):0.0%}" height="100%" rx="2"/></svg></td>
            <td class="number"><strong>{share}</strong></td><td class="number">{amount}</td></tr>
            """
        );

    // Rounded up, so that it is never an overstatement.
    private static string Shortfall(Plan plan) =>
        plan.Bound > plan.Objective
            ? $"Proved within {Math.Ceiling(1000 * (1 - (plan.Objective / plan.Bound))) / 10:0.0}% of the best"
            : "Not proved optimal";
}
