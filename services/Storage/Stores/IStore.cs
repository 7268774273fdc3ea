namespace Patrol.Storage;

/// <summary>
/// Values by key, in partitions. A write is durable once it returns. A failure is an <see cref="IOException"/>, and a
/// write that fails may have happened all the same. Values are at most a little over 1 MB.
/// </summary>
internal interface IStore
{
    Task<byte[]?> GetAsync(string partition, string key, CancellationToken cancellation = default);

    /// <summary>Writes a value unless the key has one. Of several that try at once, exactly one succeeds.</summary>
    Task<bool> TryAddAsync(string partition, string key, ReadOnlyMemory<byte> value);

    Task PutAsync(string partition, string key, ReadOnlyMemory<byte> value);

    /// <summary>The first keys of a partition after some key, in ordinal order.</summary>
    Task<IReadOnlyList<string>> ListAsync(
        string partition,
        string after,
        int most,
        CancellationToken cancellation = default
    );
}

internal static class StoreListing
{
    private const int PageSize = 500;

    public static async IAsyncEnumerable<string> KeysAsync(this IStore store, string partition, string after = "")
    {
        while (await store.ListAsync(partition, after, PageSize) is [.., var last] page)
        {
            foreach (var key in page)
            {
                yield return key;
            }

            after = last;
        }
    }
}
