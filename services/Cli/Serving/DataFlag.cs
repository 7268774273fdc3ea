using System.CommandLine;
using Patrol.Cli.Flags;
using Patrol.Contracts;
using Patrol.Storage;

namespace Patrol.Cli.Serving;

/// <summary>The folder in which a server keeps everything.</summary>
internal sealed class DataFlag(Command command)
{
    private const string DefaultFolder = "patrol-data";

    private readonly Option<string?> folder = command.Text(
        "--data",
        "DIR",
        $"The server's data folder. Default: {DefaultFolder}."
    );

    public SqliteStore Open(ParseResult parsed) => new(Folder(parsed));

    /// <summary>
    /// Keeps a second silo off the folder, since each would miss the other's changes. It ends with the process.
    /// </summary>
    public FileStream Claim(ParseResult parsed)
    {
        try
        {
            return new FileStream(
                Path.Combine(Folder(parsed), "dispatch.lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (IOException)
        {
            throw new InputException(
                Reasons.WrongState,
                $"Another server is using {Folder(parsed)}. Stop it, or name another `data` folder."
            );
        }
    }

    private string Folder(ParseResult parsed) => parsed.GetValue(folder) ?? DefaultFolder;
}
