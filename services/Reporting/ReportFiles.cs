using System.Text.RegularExpressions;
using Google.Protobuf;
using Patrol.Contracts;
using Patrol.Reporting.Exports;
using Patrol.Reporting.Page;
using Patrol.Reporting.Schedules;

namespace Patrol.Reporting;

/// <summary>The files that make up a plan's folder.</summary>
internal static partial class ReportFiles
{
    public static RenderReportResponse Of(Schedule schedule)
    {
        var problem = schedule.Problem.Clone();
        problem.FormatVersion = Problem.CurrentFormatVersion;

        var report = new RenderReportResponse();
        Add("report.html", ReportPage.Of(schedule));
        Add("problem.json", MessageJson.Format(problem));
        Add("plan.json", MessageJson.Format(schedule.Plan));
        Add("stops.csv", StopsCsv.Of(schedule));
        if (schedule.IsOnEarth)
        {
            Add("plan.geojson", PlanGeoJson.Of(schedule));
            var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
            foreach (var unit in schedule.Units)
            {
                Add($"{FileName(unit.Name, taken)}.gpx", UnitGpx.Of(schedule, unit));
            }
        }

        return report;

        void Add(string name, string text) =>
            report.Files.Add(
                new RenderReportResponse.Types.File { Name = name, Content = ByteString.CopyFromUtf8(text) }
            );
    }

    /// <summary>
    /// A name like the unit's that is safe on any file system, and unlike the others in any letter case.
    /// </summary>
    private static string FileName(string unit, HashSet<string> taken)
    {
        var safe = Unsafe().Replace(unit, "-").Trim('-');
        safe =
            safe.Length == 0 || WindowsDevice().IsMatch(safe)
                ? $"unit-{safe}".Trim('-')
                : safe[..Math.Min(safe.Length, 60)];
        return Enumerable
            .InfiniteSequence(1, 1)
            .Select(number => number == 1 ? safe : $"{safe}-{number}")
            .First(taken.Add);
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}_]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)$", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
