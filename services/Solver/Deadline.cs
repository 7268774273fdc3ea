using System.Diagnostics;

namespace Patrol.Solver;

/// <summary>
/// When a search must give its best so far. It reads the clock itself: a timer's callback would wait for a free thread,
/// and a busy solver leaves none.
/// </summary>
internal sealed class Deadline(Func<bool> hasPassed)
{
    /// <param name="cancellation">Means that nobody wants the answer any more, so looking at the deadline
    /// throws.</param>
    public Deadline(TimeSpan limit, CancellationToken cancellation)
        : this(After(limit, Stopwatch.GetTimestamp(), cancellation)) { }

    public bool HasPassed => hasPassed();

    private static Func<bool> After(TimeSpan limit, long began, CancellationToken cancellation) =>
        () =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Stopwatch.GetElapsedTime(began) >= limit;
        };
}
