using Patrol.Contracts;

namespace Patrol.Storage;

/// <summary>Where the files that requests name come from. The host decides; the services only open names.</summary>
/// <param name="open">Gives a stream that can seek, or throws <see cref="InputException"/>.</param>
internal sealed class FileSource(Func<string, Stream> open)
{
    /// <summary>
    /// Names are paths on this machine. For one-shot commands, whose caller owns the machine's files.
    /// </summary>
    public static FileSource Disk { get; } = new(OpenOnDisk);

    /// <summary>Opens a file that has something in it.</summary>
    public Stream Open(string name)
    {
        var stream = open(name);
        if (stream.Length > 0)
        {
            return stream;
        }

        stream.Dispose();
        throw new InputException(Reasons.UnreadableFile, $"{name} is empty. Export or download it again.");
    }

    private static FileStream OpenOnDisk(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(Reasons.FileNotFound, $"{path} is a folder. Name a file in it.");
        }

        try
        {
            // A spreadsheet program keeps its file open for writing.
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
            if (stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
            throw new InputException(Reasons.UnreadableFile, $"{path} is a pipe. Save it to a file, and name that.");
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(Reasons.FileNotFound, $"{path} does not exist. Check its name and folder.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Reasons.UnreadableFile, $"{path} cannot be read: {e.Message}");
        }
    }
}
