using System.Xml;
using System.Xml.Linq;
using Patrol.Reporting.Schedules;

namespace Patrol.Reporting.Exports;

/// <summary>A unit's GPX 1.1 file: a waypoint for each visit, and a track with a segment for each drive.</summary>
internal static class UnitGpx
{
    private static readonly XNamespace Gpx = "http://www.topografix.com/GPX/1/1";

    public static string Of(Schedule schedule, UnitSchedule unit)
    {
        var credit =
            schedule.Backdrop.Paths.Count == 0
                ? null
                : new XElement(
                    Gpx + "copyright",
                    new XAttribute("author", "OpenStreetMap contributors"),
                    Text("license", "https://www.openstreetmap.org/copyright")
                );
        var visits = unit.Visits.Select(
            (visit, index) =>
                Point(
                    "wpt",
                    (visit.Place.Location.Latitude, visit.Place.Location.Longitude),
                    Text("time", visit.Start.ToDateTime().ToString("s") + "Z"),
                    Text("name", $"{index + 1}. {visit.Place.Name}"),
                    Text("desc", $"{schedule.Iso(visit.Start)} to {schedule.Iso(visit.End)}")
                )
        );
        var drives = unit.Drives.Select(drive => new XElement(
            Gpx + "trkseg",
            schedule.LineOf(drive).Select(at => Point("trkpt", at))
        ));
        var gpx = new XElement(
            Gpx + "gpx",
            new XAttribute("version", "1.1"),
            new XAttribute("creator", "Patrol"),
            new XElement(Gpx + "metadata", Text("name", unit.Name), credit),
            visits,
            new XElement(Gpx + "trk", Text("name", unit.Name), drives)
        );
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{gpx}\n";
    }

    private static XElement Point(string name, (double Latitude, double Longitude) at, params XElement[] content) =>
        new(
            Gpx + name,
            new XAttribute("lat", $"{at.Latitude:0.0######}"),
            new XAttribute("lon", $"{at.Longitude:0.0######}"),
            content
        );

    // XML has no way to write most control characters.
    private static XElement Text(string name, string text) =>
        new(
            Gpx + name,
            string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)))
        );
}
