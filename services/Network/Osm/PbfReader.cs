using System.Buffers.Binary;
using System.IO.Compression;
using Google.Protobuf;
using Patrol.Network.Osm.Pbf;

namespace Patrol.Network.Osm;

/// <summary>Reads the frames of an .osm.pbf file: each a length, a header, and a compressed block.</summary>
internal static class PbfReader
{
    // The format's own limits.
    private const int MostHeaderBytes = 64 << 10;
    private const int MostBlockBytes = 32 << 20;

    private static readonly string[] KnownFeatures = ["OsmSchema-V0.6", "DenseNodes"];

    public static bool Recognizes(Stream stream)
    {
        Span<byte> head = stackalloc byte[32];
        var length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return head[..length].IndexOf("OSMHeader"u8) >= sizeof(int);
    }

    public static IEnumerable<OsmElement> Read(Stream stream, OsmKinds wanted)
    {
        while (stream.Position < stream.Length)
        {
            var headerBytes = BinaryPrimitives.ReadInt32BigEndian(Take(stream, sizeof(int), sizeof(int)));
            var header = FrameHeader.Parser.ParseFrom(Take(stream, headerBytes, MostHeaderBytes));
            var body = FrameBody.Parser.ParseFrom(Take(stream, header.BodyBytes, MostBlockBytes));
            if (header.Type == "OSMHeader")
            {
                if (
                    FileHeader.Parser.ParseFrom(Unpack(body)).RequiredFeatures.Except(KnownFeatures).ToList()
                    is [var feature, ..]
                )
                {
                    throw new InvalidDataException($"It needs the feature {feature}, which a plain extract does not.");
                }
            }
            else if (header.Type == "OSMData")
            {
                foreach (var element in new PbfBlock(Block.Parser.ParseFrom(Unpack(body))).Elements(wanted))
                {
                    yield return element;
                }
            }
            else
            {
                throw new InvalidDataException(
                    $"The block that ends at byte {stream.Position:N0} is of no known kind."
                );
            }
        }
    }

    private static byte[] Take(Stream stream, int count, int most)
    {
        if (count < 0 || count > most || count > stream.Length - stream.Position)
        {
            throw new InvalidDataException($"It is cut short or damaged at byte {stream.Position:N0}.");
        }

        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static ByteString Unpack(FrameBody body)
    {
        if (body.HasPlain)
        {
            return body.Plain;
        }

        if (!body.HasZlib || body.PlainBytes is < 0 or > MostBlockBytes)
        {
            throw new InvalidDataException("A block is damaged, or is compressed with something other than zlib.");
        }

        // Asking for a byte more than there should be makes zlib reach its checksum.
        var plain = new byte[body.PlainBytes + 1];
        using var zlib = new ZLibStream(new MemoryStream(body.Zlib.ToByteArray()), CompressionMode.Decompress);
        try
        {
            return zlib.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false) == body.PlainBytes
                ? UnsafeByteOperations.UnsafeWrap(plain.AsMemory(0, body.PlainBytes))
                : throw new InvalidDataException();
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw new InvalidDataException("A compressed block is damaged.");
        }
    }
}
