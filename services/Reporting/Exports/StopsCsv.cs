using System.Text;
using Patrol.Contracts;
using Patrol.Reporting.Schedules;

namespace Patrol.Reporting.Exports;

/// <summary>stops.csv: a row for each visit to a hotspot.</summary>
internal static class StopsCsv
{
    public static string Of(Schedule schedule)
    {
        var csv = new StringBuilder("unit,place,name,latitude,longitude,start,end,minutes,hotspot,weight,x,y\n");
        foreach (var unit in schedule.Units)
        {
            foreach (var visit in unit.Visits)
            {
                csv.Append(
                    CsvText.Line(
                        unit.Name,
                        visit.Place.Id,
                        visit.Place.Name,
                        visit.Place.Location?.Latitude,
                        visit.Place.Location?.Longitude,
                        schedule.Iso(visit.Start),
                        schedule.Iso(visit.End),
                        Math.Round(visit.Length.TotalMinutes, 2),
                        visit.Hotspot!.Id,
                        visit.Hotspot.WeightOrDefault,
                        visit.Place.Point?.X,
                        visit.Place.Point?.Y
                    )
                );
            }
        }

        return csv.ToString();
    }
}
