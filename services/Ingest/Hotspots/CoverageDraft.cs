using Google.Protobuf.WellKnownTypes;
using NodaTime;
using Patrol.Contracts;
using Windows = Patrol.V1.HotspotOptions.Types.Windows;

namespace Patrol.Ingest.Hotspots;

/// <summary>Incidents to sites, sites to profiles, and profiles to the windows of a coverage problem.</summary>
internal static class CoverageDraft
{
    private const int MostSites = 2_500;
    private const int WeightDecimals = 3;

    public static DraftCoverageResponse Make(DraftCoverageRequest request, CancellationToken cancellation)
    {
        Validate(request);
        var zone = Zones.Find(request.Zone);
        var coverage = new Coverage { Units = { request.Units } };
        var options = WithDefaults(request.Options?.Clone() ?? new HotspotOptions(), coverage, zone);
        coverage.MinDwell = options.MinDwell;

        var cells = new IncidentCells(request.Incidents, options.RadiusMeters, options.HalfLifeDays);
        var sites = SiteFinder.Find(cells, options.Sites, cancellation);
        var profiles = Profiles.Of(request.Incidents, cells, sites, zone);

        var problem = new Problem
        {
            FormatVersion = Problem.CurrentFormatVersion,
            Zone = zone.Id,
            Coverage = coverage,
        };
        var evidence = new Evidence
        {
            Incidents = request.Incidents.Weights.Count,
            FirstTime = new Timestamp { Seconds = request.Incidents.UnixSeconds.Min() },
            LastTime = new Timestamp { Seconds = request.Incidents.UnixSeconds.Max() },
            RadiusMeters = options.RadiusMeters,
            Heat = cells.Heat(),
        };
        problem.Places.AddRange(request.Stations);
        var windows = new VisitWindows(options, coverage.StartTime.ToInstant(), coverage.EndTime.ToInstant(), zone);
        foreach (var (index, site) in sites.Index())
        {
            var place = new Place { Id = $"site-{index + 1}", Location = site.Location };
            problem.Places.Add(place);
            evidence.Sites.Add(
                new Evidence.Types.Site
                {
                    Place = place.Id,
                    Incidents = site.Incidents,
                    Share = site.Share,
                    Profile = { profiles[index].Select(share => (float)share) },
                }
            );
            coverage.Hotspots.AddRange(
                windows
                    .Of(profiles[index])
                    .Select(
                        (window, number) =>
                            new Hotspot
                            {
                                Id = $"{place.Id}-{number + 1}",
                                Place = place.Id,
                                StartTime = window.Start.ToTimestamp(),
                                EndTime = window.End.ToTimestamp(),
                                Weight = site.Share * window.Rate,
                            }
                    )
            );
            ProblemRules.Size(coverage.Hotspots.Count, CoverageRules.MostHotspots, "hotspots");
        }

        ScaleToAverageOne(coverage.Hotspots);
        return new DraftCoverageResponse
        {
            Problem = problem,
            Evidence = evidence,
            Options = options,
        };
    }

    private static void ScaleToAverageOne(IList<Hotspot> hotspots)
    {
        var mean = hotspots.Select(hotspot => hotspot.Weight).DefaultIfEmpty().Average();
        foreach (var hotspot in hotspots)
        {
            hotspot.Weight = Math.Max(Math.Round(hotspot.Weight / mean, WeightDecimals), double.Exp10(-WeightDecimals));
        }
    }

    private static HotspotOptions WithDefaults(HotspotOptions options, Coverage coverage, DateTimeZone zone)
    {
        var date = coverage.StartTime.In(zone).Date;
        options.Sites = options.HasSites ? options.Sites : Math.Clamp(20 * coverage.Fleet().Count(), 100, MostSites);
        options.RadiusMeters = options.HasRadiusMeters ? options.RadiusMeters : 200;
        options.HalfLifeDays = options.HasHalfLifeDays ? options.HalfLifeDays : 365;
        if (options.Windows == Windows.Long)
        {
            return options;
        }

        var longest = options.MaxDwell?.ToTimeSpan() ?? TimeSpan.MaxValue;
        options.Windows = Windows.Short;
        options.MinDwell ??= TimeSpan.FromMinutes(Math.Min(10, longest.TotalMinutes)).ToDuration();
        options.MaxDwell ??= options.MinDwell + TimeSpan.FromMinutes(5).ToDuration();
        options.Gap ??= TimeSpan.FromHours(1).ToDuration();
        options.Seed = options.HasSeed ? options.Seed : (date.Year * 10_000) + (date.Month * 100) + date.Day;
        return options;
    }

    private static void Validate(DraftCoverageRequest request)
    {
        var (faults, options, day) = (new Faults(), request.Options ?? new HotspotOptions(), TimeSpan.FromDays(1));
        faults.Require(
            request.Incidents is { Weights.Count: > 0 and var count } incidents
                && new[]
                {
                    incidents.Latitudes.Count,
                    incidents.Longitudes.Count,
                    incidents.UnixSeconds.Count,
                    incidents.RangeSeconds.Count,
                }.All(length => length == count),
            "incidents",
            "needs at least one incident, in lists of one length."
        );
        CoverageRules.Units(faults, "units", request.Units, [.. request.Stations.Select(station => station.Id)]);
        _ = !options.HasSites || faults.Range("options.sites", options.Sites, 1, MostSites);
        _ = !options.HasRadiusMeters || faults.Range("options.radiusMeters", options.RadiusMeters, 10, 5_000);
        _ = !options.HasHalfLifeDays || faults.Range("options.halfLifeDays", options.HalfLifeDays, 1, 1e6);
        faults.Range("options.minDwell", options.MinDwell, TimeSpan.Zero, day);
        faults.Range("options.maxDwell", options.MaxDwell, TimeSpan.FromMinutes(1), day);
        faults.Range("options.gap", options.Gap, TimeSpan.Zero, day);
        faults.Require(
            !(options.MaxDwell?.Seconds < options.MinDwell?.Seconds),
            "options.maxDwell",
            "is less than `min_dwell`."
        );
        faults.Require(
            options.Windows != Windows.Long || options is { MaxDwell: null, Gap: null },
            "options.windows",
            "is long, and `max_dwell` and `gap` shape only short windows."
        );
        faults.ThrowIfAny();
    }
}
