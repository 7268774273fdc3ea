using Microsoft.Data.Sqlite;
using Patrol.Contracts;

namespace Patrol.Storage;

/// <summary>The store as one SQLite file, which other processes may open at the same time.</summary>
internal sealed class SqliteStore : IStore, IDisposable
{
    public const int FormatVersion = 1;

    private readonly string connectionString;

    // SQLite takes one writer at a time, and makes the others sleep and retry. Queueing here is quicker.
    private readonly SemaphoreSlim writing = new(1);

    public SqliteStore(string folder)
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(
                    folder,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                );
            connectionString = new SqliteConnectionStringBuilder
            {
                DataSource = Path.Combine(folder, "patrol.db"),
            }.ToString();
            var version = Run("PRAGMA user_version", command => (long)command.ExecuteScalar()!);
            if (version > FormatVersion)
            {
                throw new IOException(
                    $"Its format is version {version}, and this Patrol reads up to {FormatVersion}. Upgrade Patrol."
                );
            }

            Run(
                $"""
                PRAGMA journal_mode = WAL;
                CREATE TABLE IF NOT EXISTS items (part TEXT NOT NULL, key TEXT NOT NULL, value BLOB NOT NULL, PRIMARY KEY (part, key));
                PRAGMA user_version = {FormatVersion};
                """,
                command => command.ExecuteNonQuery()
            );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(Reasons.UnreadableFile, $"The data folder {folder} cannot be opened. {e.Message}");
        }
    }

    public Task<byte[]?> GetAsync(string partition, string key, CancellationToken cancellation = default) =>
        Task.FromResult(
            Run(
                "SELECT value FROM items WHERE part = $1 AND key = $2",
                command => command.ExecuteScalar() as byte[],
                partition,
                key
            )
        );

    public async Task<bool> TryAddAsync(string partition, string key, ReadOnlyMemory<byte> value) =>
        await WriteAsync("INSERT INTO items VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", partition, key, value) == 1;

    public Task PutAsync(string partition, string key, ReadOnlyMemory<byte> value) =>
        WriteAsync("INSERT INTO items VALUES ($1, $2, $3) ON CONFLICT DO UPDATE SET value = $3", partition, key, value);

    public Task<IReadOnlyList<string>> ListAsync(
        string partition,
        string after,
        int most,
        CancellationToken cancellation = default
    ) =>
        Task.FromResult(
            Run(
                "SELECT key FROM items WHERE part = $1 AND key > $2 ORDER BY key LIMIT $3",
                ReadKeys,
                partition,
                after,
                most
            )
        );

    public void Dispose()
    {
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        writing.Dispose();
    }

    private static IReadOnlyList<string> ReadKeys(SqliteCommand command)
    {
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
    }

    private async Task<int> WriteAsync(string sql, string partition, string key, ReadOnlyMemory<byte> value)
    {
        await writing.WaitAsync().ConfigureAwait(false);
        try
        {
            // The write waits for the disk, which a grain's scheduler should not.
            return await Task.Run(() => Run(sql, command => command.ExecuteNonQuery(), partition, key, value.ToArray()))
                .ConfigureAwait(false);
        }
        finally
        {
            writing.Release();
        }
    }

    private T Run<T>(string sql, Func<SqliteCommand, T> execute, params object[] values)
    {
        try
        {
            using var connection = new SqliteConnection(connectionString);
            connection.Open();
            using var command = new SqliteCommand("PRAGMA synchronous = FULL", connection);
            command.ExecuteNonQuery();
            command.CommandText = sql;
            foreach (var (index, value) in values.Index())
            {
                command.Parameters.AddWithValue($"${index + 1}", value);
            }

            return execute(command);
        }
        catch (SqliteException e)
        {
            throw new IOException(e.Message);
        }
    }
}
