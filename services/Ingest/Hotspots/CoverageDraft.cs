using Google.Protobuf.WellKnownTypes;
using NodaTime;
using Patrol.Contracts;
using WindowKind = Patrol.V1.HotspotOptions.Types.Windows;

namespace Patrol.Ingest.Hotspots;

/// <summary>Incidents to sites, sites to profiles, and profiles to the windows of a coverage problem.</summary>
internal static class CoverageDraft
{
    private const int WeightDecimals = 3;

    public static DraftCoverageResponse Make(DraftCoverageRequest request, CancellationToken cancellation)
    {
        Validate(request);
        var zone = Zones.Find(request.Zone);
        var coverage = new Coverage { Units = { request.Units } };
        var options = WithDefaults(request.Options?.Clone() ?? new HotspotOptions(), coverage, zone);
        coverage.MinDwell = options.MinDwell;

        var incidents = Eligible(request, coverage.StartTime);
        var cells = new IncidentCells(incidents, options.RadiusMeters, options.HalfLifeDays);
        var sites = SiteFinder.Find(cells, options.Sites, cancellation);
        var profiles = Profiles.Of(incidents, cells, sites, zone);

        var problem = new Problem
        {
            FormatVersion = Problem.CurrentFormatVersion,
            Zone = zone.Id,
            Coverage = coverage,
        };
        var evidence = new Evidence
        {
            Incidents = incidents.Weights.Count,
            FirstTime = new Timestamp { Seconds = incidents.UnixSeconds.Min() },
            LastTime = new Timestamp { Seconds = incidents.UnixSeconds.Max() },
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
        problem.Places.AddRange(options.Added.Select(daily => daily.Place));
        coverage.Hotspots.AddRange(options.Added.SelectMany(windows.Of));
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
        options.Sites = options.HasSites
            ? options.Sites
            : Math.Clamp(20 * coverage.Fleet().Count(), 100, HotspotRules.MostSites);
        options.RadiusMeters = options.HasRadiusMeters ? options.RadiusMeters : 200;
        options.HalfLifeDays = options.HasHalfLifeDays ? options.HalfLifeDays : 365;
        if (options.Windows == WindowKind.Long)
        {
            return options;
        }

        var longest = options.MaxDwell?.ToTimeSpan() ?? TimeSpan.MaxValue;
        options.Windows = WindowKind.Short;
        options.MinDwell ??= TimeSpan.FromMinutes(Math.Min(10, longest.TotalMinutes)).ToDuration();
        options.MaxDwell ??= options.MinDwell + TimeSpan.FromMinutes(5).ToDuration();
        options.Gap ??= TimeSpan.FromHours(1).ToDuration();
        options.Seed = options.HasSeed ? options.Seed : (date.Year * 10_000) + (date.Month * 100) + date.Day;
        return options;
    }

    /// <summary>The incidents that are before the shift, on the map, and in no suppressed area.</summary>
    private static Incidents Eligible(DraftCoverageRequest request, Timestamp start)
    {
        var (isOnMap, suppressed) = (MapExtent.Test(request.Extent), request.Options?.Suppressed ?? []);
        var eligible = Incidents.Of(
            request
                .Incidents.All()
                .Where(incident =>
                    incident.UnixSeconds < start.Seconds
                    && isOnMap(incident.Latitude, incident.Longitude)
                    && !suppressed.Any(area =>
                        area.RadiusMeters
                        >= Earth.Meters(
                            area.Center.Latitude,
                            area.Center.Longitude,
                            incident.Latitude,
                            incident.Longitude
                        )
                    )
                )
        );
        return eligible.Weights.Count > 0
            ? eligible
            : throw new InputException(
                Reasons.NoIncidents,
                $"Of {Words.Count(request.Incidents.Weights.Count, "incident")}, none is before the shift, on the map, and outside the suppressed areas."
            );
    }

    private static void Validate(DraftCoverageRequest request)
    {
        var faults = new Faults();
        faults.Require(
            request.Incidents?.IsSound == true,
            "incidents",
            "needs lists of one length, with real places, times and weights."
        );
        CoverageRules.Units(faults, "units", request.Units, [.. request.Stations.Select(station => station.Id)]);
        HotspotRules.Check(faults, "options", request.Options ?? new HotspotOptions(), request.Stations);
        faults.ThrowIfAny();
    }
}
