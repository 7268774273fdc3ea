using Patrol.Contracts;
using Patrol.Ingest.Tables;
using Patrol.Storage;

namespace Patrol.Ingest.Reading;

/// <summary>Reads a request's files into one set of incidents.</summary>
internal static class IncidentFiles
{
    private const int MostFiles = 1_000;

    public static ReadIncidentsResponse Read(
        FileSource files,
        ReadIncidentsRequest request,
        CancellationToken cancellation
    )
    {
        var options = request.Options ?? new ReadOptions();
        var faults = new Faults();
        faults.Require(request.Files.Count is > 0 and <= MostFiles, "files", $"needs from 1 to {MostFiles:N0} files.");
        faults.Require(
            options.Zone.Length > 0,
            "options.zone",
            "is missing. Give an IANA name, such as America/New_York."
        );
        foreach (var (type, weight) in options.TypeWeight)
        {
            faults.Range($"options.typeWeight[{Words.Quote(type)}]", weight, 0, IncidentWeights.Heaviest);
        }

        faults.ThrowIfAny();
        var zone = Zones.Find(options.Zone);
        var sieve = new IncidentSieve(request);
        var weights = new IncidentWeights(options);
        var response = new ReadIncidentsResponse { Incidents = sieve.Incidents };
        foreach (var file in request.Files)
        {
            using var table = CsvTable.Open(files, file, options.Encoding);
            response.Summaries.Add(new IncidentReader(table, options, zone, weights).ReadInto(sieve, cancellation));
        }

        response.Summaries[^1].Notices.AddRange(weights.Notices());
        return sieve.Incidents.Weights.Count > 0 ? response : throw NoIncidents.Explain(request, response.Summaries);
    }
}
