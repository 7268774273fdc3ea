using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Patrol.Contracts;

namespace Patrol.Solver.Coverage.Flow;

/// <summary>
/// The hot loop: <see cref="ArcRule"/> for several arcs at a time, and a bound on each arc's score. Being in window j
/// at step t is priced between <c>Least[j] + Slopes[j] * t</c> and <c>Most[j] + Slopes[j] * t</c>, leaving at its close
/// is priced at <c>Closing[j]</c>, and an arc scores the price where it leaves less the price where it begins to cover.
/// </summary>
internal sealed class ArcScan
{
    private readonly ArcRule rule;
    private readonly bool leaveEarly;
    private readonly long[] opens;
    private readonly long[] latestBegins;
    private readonly double[] weights;

    /// <param name="slopes">By window. Arcs into a window whose slope is zero are passed over.</param>
    public ArcScan(ArcRule rule, long[] slopes, bool leaveEarly)
    {
        (this.rule, this.leaveEarly) = (rule, leaveEarly);

        // Padding that no arc can enter lets the loop read a whole vector from any window.
        var length = rule.WindowCount + Vector<long>.Count;
        (opens, latestBegins, weights) = (new long[length], new long[length], new double[length]);
        (Slopes, Least, Most, Closing) = (new long[length], new long[length], new long[length], new long[length]);
        Array.Fill(latestBegins, -1);
        for (var j = 0; j < rule.WindowCount; j++)
        {
            (opens[j], weights[j], Slopes[j]) = (rule.Opens[j], rule.Weights[j], slopes[j]);
            latestBegins[j] = slopes[j] > 0 ? rule.Closes[j] - rule.ShortestStay : -1;
        }
    }

    public long[] Slopes { get; }

    public long[] Least { get; }

    public long[] Most { get; }

    public long[] Closing { get; }

    public long[] NewTravelBuffer() => new long[opens.Length];

    /// <summary>The first window that closes late enough to follow this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstAfter(int from)
    {
        var (low, high) = (0, from);
        var earliestLeave = leaveEarly ? rule.Opens[from] + 1 : rule.Closes[from];
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = rule.Closes[middle] > earliestLeave ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>
    /// Lays out the travel from a place to each window from the first on, for all the place's windows to use.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(int place, int first, long[] travel)
    {
        var steps = rule.Kind.TravelFrom(place);
        var places = rule.Places.AsSpan(first);
        var spread = travel.AsSpan(first, places.Length);
        for (var j = 0; j < places.Length; j++)
        {
            spread[j] = steps[places[j]];
        }
    }

    /// <summary>The first window, from <paramref name="to"/> on, whose arc may score above a bar; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Next(int from, int to, long bar, long[] travel)
    {
        var (open, close) = (new Vector<long>(rule.Opens[from]), new Vector<long>(rule.Closes[from]));
        var (closing, most) = (new Vector<long>(Closing[from] - bar), new Vector<long>(Most[from] - bar));
        var (slope, weight) = (new Vector<long>(Slopes[from]), new Vector<double>(weights[from]));
        for (var count = rule.WindowCount; to < count; to += Vector<long>.Count)
        {
            var (steps, opening) = (Load(travel, to), Load(opens, to));
            var (leave, leaving, hits) = (close, closing, Vector<long>.AllBitsSet);
            if (leaveEarly)
            {
                var early = Vector.GreaterThan(Load(weights, to), weight) & Vector.LessThan(opening - steps, close);
                leave = Vector.ConditionalSelect(early, opening - steps, close);
                leaving = Vector.ConditionalSelect(early, most + (slope * leave), closing);
                hits = Vector.GreaterThan(leave, open);
            }

            var begin = Vector.Max(opening, leave + steps);
            hits &=
                Vector.LessThanOrEqual(begin, Load(latestBegins, to))
                & Vector.GreaterThan(leaving, Load(Least, to) + (Load(Slopes, to) * begin));
            if (hits != Vector<long>.Zero)
            {
                return to + Vector.IndexOfWhereAllBitsSet(hits);
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Load<T>(T[] values, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);
}
