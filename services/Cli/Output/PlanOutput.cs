using Patrol.Contracts;
using Patrol.Dispatch.Planning;

namespace Patrol.Cli.Output;

/// <summary>Hands a plan to the user: its folder, and a summary or JSON.</summary>
internal sealed class PlanOutput(Terminal terminal, OutputFolder? folder, bool json)
{
    public async Task<ExitCode> DeliverAsync(PlanningPipeline pipeline, Solution solution)
    {
        var plan = solution.Plan;
        var feasible = plan.Status != PlanStatus.Infeasible;
        if (feasible && folder is not null)
        {
            var report = await pipeline.RenderAsync(solution);
            folder.Replace([.. report.Files.Select(file => (file.Name, file.Content.Memory))], IsEarlierExport);
        }

        plan.Notices.ToList().ForEach(terminal.Warn);
        if (json)
        {
            terminal.Output.Write(MessageJson.Format(plan));
        }
        else if (feasible)
        {
            Summarize(plan, await pipeline.MeasureAsync(solution));
        }

        if (!feasible)
        {
            terminal.Fail($"No plan keeps every rule. {plan.Infeasibility}");
        }

        return feasible ? ExitCode.Done : ExitCode.Infeasible;
    }

    /// <summary>
    /// Whether a file is one that an earlier plan had and this one lacks, such as the route of a unit now off duty.
    /// </summary>
    private static bool IsEarlierExport(string path) =>
        Path.GetFileName(path) == "plan.geojson"
        || (
            Path.GetExtension(path) == ".gpx"
            && File.ReadLines(path).Take(2).Any(line => line.Contains("creator=\"Patrol\""))
        );

    private void Summarize(Plan plan, Measures measures)
    {
        var proof =
            plan.Status == PlanStatus.Optimal ? "proved optimal"
            : plan.HasBound ? $"no plan above {plan.Bound:0.###}"
            : "not proved optimal";
        var time = measures.Fleet;
        terminal.Say(
            $"Plan: {plan.Objective:0.###} weighted minutes, {proof}, in {plan.SolveDuration.TotalSeconds:0.###} s."
        );
        terminal.Say(
            $"  {Words.Count(measures.Units.Count, "unit")}: {Words.Share(time.Covering.Seconds, time.Shift.Seconds)} of the shift at hotspots, "
                + $"{Words.Share(time.Driving.Seconds, time.Shift.Seconds)} driving."
        );
        terminal.Say(
            $"  Covered: {measures.VisitedHotspots:N0} of {Words.Count(measures.Hotspots, "hotspot")}, at {measures.VisitedSites:N0} of "
                + $"{Words.Count(measures.Sites, "site")}; {Words.Share(measures.CoveredTime.Seconds, measures.HotspotTime.Seconds)} of hotspot time."
        );
        if (plan.Costs is { } costs)
        {
            terminal.Say(
                $"  Cost: {costs.Total:N2}, for {Words.Count(plan.Routes.Count, "shift")} on duty: wages {costs.Wages:N2}, driving {costs.Driving:N2}, fees {costs.Fees:N2}."
            );
        }

        if (plan.LeftOut.Count > 0)
        {
            var outweighed = plan.LeftOut.Count(left => left.Reason == LeftOutReason.Outweighed);
            terminal.Say(
                $"  Left out: {plan.LeftOut.Count - outweighed:N0} impossible, {outweighed:N0} possible but not chosen."
            );
        }

        terminal.Say(
            folder is null
                ? "For the routes, add --out DIR or --json."
                : $"Report: {Path.Combine(folder.Path, "report.html")}"
        );
    }
}
