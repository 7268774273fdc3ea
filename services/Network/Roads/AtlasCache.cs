using Patrol.Contracts;
using Patrol.Network.Osm;
using Patrol.Storage;

namespace Patrol.Network.Roads;

/// <summary>Keeps the last few maps that were read, since one plan asks several questions of one map.</summary>
internal sealed class AtlasCache(FileSource files)
{
    private const int Capacity = 4;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<(string File, bool PrivateRoads), RoadAtlas> atlases = [];

    public RoadAtlas Get(RoadMap? map, CancellationToken cancellation)
    {
        var faults = new Faults();
        ProblemRules.Map(faults, "map", map);
        faults.ThrowIfAny();

        var key = (map!.File, map.PrivateRoads);
        lock (gate)
        {
            if (!atlases.Remove(key, out var atlas))
            {
                atlas = RoadAtlas.Read(new OsmFile(files, map.File), map.PrivateRoads, cancellation);
            }

            atlases.Add(key, atlas);
            if (atlases.Count > Capacity)
            {
                atlases.RemoveAt(0);
            }

            return atlas;
        }
    }
}
