namespace Patrol.Network.Roads;

/// <summary>A list of numbers for each of many keys, in two arrays.</summary>
internal sealed class Adjacency
{
    private readonly int[] starts;
    private readonly int[] values;

    public Adjacency(int keyCount, IReadOnlyList<(int Key, int Value)> pairs)
    {
        starts = new int[keyCount + 1];
        values = new int[pairs.Count];
        foreach (var (key, _) in pairs)
        {
            starts[key]++;
        }

        for (var key = 1; key <= keyCount; key++)
        {
            starts[key] += starts[key - 1];
        }

        for (var i = pairs.Count - 1; i >= 0; i--)
        {
            values[--starts[pairs[i].Key]] = pairs[i].Value;
        }
    }

    public int KeyCount => starts.Length - 1;

    public ReadOnlySpan<int> this[int key] => values.AsSpan(starts[key], starts[key + 1] - starts[key]);
}
