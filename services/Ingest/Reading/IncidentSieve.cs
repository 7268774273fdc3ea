using System.Runtime.InteropServices;
using Patrol.Contracts;
using Patrol.Ingest.Values;

namespace Patrol.Ingest.Reading;

/// <summary>Collects the incidents that a request wants: on the map, before the shift, and each once.</summary>
internal sealed class IncidentSieve(ReadIncidentsRequest request)
{
    private const int MostIncidents = 20_000_000;

    private readonly HashSet<long> cells = [.. request.Extent?.Cells ?? []];
    private readonly Dictionary<ulong, int> lastById = [];

    public Incidents Incidents { get; } = new();

    /// <returns>Why the incident was dropped; unspecified if it was kept.</returns>
    public DropReason Offer(ReadOnlySpan<char> id, double latitude, double longitude, IncidentTime time, float weight)
    {
        if (request.Extent is { } extent && !cells.Contains(MapExtent.CellOf(latitude, longitude, extent.CellDegrees)))
        {
            return DropReason.OutsideMap;
        }

        if (time.UnixSeconds >= request.BeforeTime?.Seconds)
        {
            return DropReason.NotBeforeStart;
        }

        var count = Incidents.Weights.Count;
        if (!CellText.IsBlank(id))
        {
            // Agencies restart their numbers each year or each export, so an id alone does not make a repeat.
            ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(lastById, Hash(id), out var seen);
            if (
                seen
                && (
                    Incidents.UnixSeconds[last] == time.UnixSeconds
                    || (Incidents.Latitudes[last] == latitude && Incidents.Longitudes[last] == longitude)
                )
            )
            {
                Incidents.Weights[last] = Math.Max(Incidents.Weights[last], weight);
                return DropReason.RepeatedId;
            }

            last = count;
        }

        if (count == MostIncidents)
        {
            throw new InputException(
                Reasons.TooLarge,
                $"The files hold more than {MostIncidents:N0} incidents. Use fewer years."
            );
        }

        Incidents.Latitudes.Add(latitude);
        Incidents.Longitudes.Add(longitude);
        Incidents.UnixSeconds.Add(time.UnixSeconds);
        Incidents.RangeSeconds.Add(time.RangeSeconds);
        Incidents.Weights.Add(weight);
        return DropReason.Unspecified;
    }

    /// <summary>FNV-1a, so that millions of ids need not be kept as text.</summary>
    private static ulong Hash(ReadOnlySpan<char> id)
    {
        var hash = 14_695_981_039_346_656_037;
        foreach (var character in id)
        {
            hash = (hash ^ character) * 1_099_511_628_211;
        }

        return hash;
    }
}
