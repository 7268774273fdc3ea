using CsCheck;

namespace Patrol.Tests.Fixtures;

internal static class Damage
{
    private static readonly byte[] Troublesome = [0, 0xFF, 0x80, .. "\",;\n\r-.:/<>{}[]\\e90 "u8];

    /// <summary>A file with a few bytes changed, added or removed, and perhaps its end cut off.</summary>
    public static Gen<byte[]> To(byte[] file) =>
        from edits in Gen.Select(
            Gen.Int[0, file.Length - 8],
            Gen.Int[0, 2],
            Gen.OneOf(Gen.Byte, Gen.OneOf(Troublesome))
        ).Array[1, 5]
        from kept in Gen.Frequency((4, Gen.Const(int.MaxValue)), (1, Gen.Int[1, file.Length]))
        select edits
            .Aggregate(file, (bytes, edit) => edit switch
                {
                    (var at, 0, var value) => [.. bytes[..at], value, .. bytes[(at + 1)..]],
                    (var at, 1, var value) => [.. bytes[..at], value, .. bytes[at..]],
                    (var at, _, _) => [.. bytes[..at], .. bytes[(at + 1)..]],
                })
            .Take(kept)
            .ToArray();

    /// <summary>
    /// Asserts that reading damaged copies either works or is refused as bad input, and that both happen.
    /// </summary>
    public static void IsSurvived(byte[] file, int copies, Action<byte[]> read)
    {
        read(file);
        var refused = 0;
        Seeded.ForAll(To(file), copies, damaged =>
        {
            try
            {
                read(damaged);
            }
            catch (InputException)
            {
                refused++;
            }
        });
        Assert.InRange(refused, 1, copies);
    }
}
