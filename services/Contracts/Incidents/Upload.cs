using Patrol.Contracts;

namespace Patrol.V1;

public partial class Upload
{
    /// <summary>What errors and summaries call the file.</summary>
    internal string ShownName =>
        Filename.Length == 0 ? "The upload" : Words.OneLine(Filename[..Math.Min(Filename.Length, 200)]);
}
