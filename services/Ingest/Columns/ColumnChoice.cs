using Patrol.Contracts;
using Patrol.Ingest.Tables;

namespace Patrol.Ingest.Columns;

/// <summary>The columns of one file that hold each part of an incident: those asked for, else those found.</summary>
internal sealed class ColumnChoice
{
    private readonly string file;
    private readonly Column[] columns;

    public ColumnChoice(CsvTable table, ReadOptions options)
    {
        (file, columns) = (table.Name, Column.Sample(table));
        if (columns.All(column => column.Samples.Count == 0))
        {
            throw new InputException(
                Reasons.NoIncidents,
                $"{file} has a header and no rows. Export it again with its rows."
            );
        }

        Location = Named("location_column", options.LocationColumn);
        if (Location is null)
        {
            Latitude = Named("latitude_column", options.LatitudeColumn) ?? PlaceColumns.Latitude(columns);
            Longitude = Named("longitude_column", options.LongitudeColumn) ?? PlaceColumns.Longitude(columns, Latitude);
        }

        if (Location is null && (Latitude is null || Longitude is null))
        {
            (Latitude, Longitude, Location) = (null, null, PlaceColumns.Pair(columns) ?? throw NoPlace());
        }

        var (date, time) = (Named("date_column", options.DateColumn), Named("time_column", options.TimeColumn));
        if (date is null && time is not null && TimeColumns.HoldsDates(time))
        {
            (date, time) = (time, null);
        }

        Date = date ?? TimeColumns.Date(columns) ?? throw Missing("dates", "Name it with `date_column`.");
        Time = time ?? TimeColumns.TimeOfDay(columns, Date);
        End = Named("end_column", options.EndColumn) ?? (Time is null ? TimeColumns.End(columns, Date) : null);
        Id = Named("id_column", options.IdColumn) ?? LabelColumns.Id(columns);
        Weight = Named("weight_column", options.WeightColumn);
        Type = Named("type_column", options.TypeColumn) ?? LabelColumns.Type(columns);
        if (Type is null && options.TypeWeight.Count > 0)
        {
            throw Missing("incident types", "Name it with `type_column`, or leave out `type_weight`.");
        }
    }

    public Column? Latitude { get; }

    public Column? Longitude { get; }

    public Column? Location { get; }

    public Column Date { get; }

    public Column? Time { get; }

    public Column? End { get; }

    public Column? Type { get; }

    public Column? Id { get; }

    public Column? Weight { get; }

    public FileSummary.Types.Columns Headers() =>
        new()
        {
            Latitude = Latitude?.Header ?? "",
            Longitude = Longitude?.Header ?? "",
            Location = Location?.Header ?? "",
            Date = Date.Header,
            Time = Time?.Header ?? "",
            End = End?.Header ?? "",
            Type = Type?.Header ?? "",
            Id = Id?.Header ?? "",
            Weight = Weight?.Header ?? "",
        };

    private Column? Named(string option, string header) =>
        header.Length == 0
            ? null
            : columns.FirstOrDefault(column => column.Header.Equals(header.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    Reasons.InvalidField,
                    $"`{option}` {Words.Quote(header)} is not a column of {file}."
                        + $"{Words.DidYouMean(header, columns.Select(column => column.Header))}\n{Listing()}"
                );

    private InputException NoPlace() =>
        Missing(
            "latitudes and longitudes",
            PlaceColumns.Projected(columns) is { } projected
                ? $"{Words.Quote(projected.Header)} does not hold degrees. Export the locations in WGS 84."
                : "Name them with `latitude_column` and `longitude_column`."
        );

    private InputException Missing(string what, string wayOut) =>
        new(Reasons.UnreadableFile, $"{file} has no column that looks like {what}. {wayOut}\n{Listing()}");

    private string Listing() =>
        "Its columns are "
        + string.Join(
            ", ",
            columns.Where(column => column.Header.Length > 0).Take(40).Select(column => Words.Quote(column.Header))
        )
        + (columns.Length > 40 ? ", and more." : ".");
}
