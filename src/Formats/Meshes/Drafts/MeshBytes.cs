using System.IO.Compression;
using System.Text;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>Loads a mesh file whole, and undoes gzip, UTF-16 and line ends of CR alone.</summary>
internal static class MeshBytes
{
    private const int MaxBytes = 2_000_000_000;

    public static byte[] Load(string path)
    {
        try
        {
            var file = new FileInfo(path);
            long length =
                file.Exists ? (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length : -1;
            byte[] bytes = length switch
            {
                < 0 when Directory.Exists(path) =>
                    throw new InputException($"{path}: this is a folder. Name a mesh file."),
                < 0 => throw new InputException($"{path}: the mesh file does not exist."),
                0 => throw new InputException($"{path}: the mesh file is empty."),
                > MaxBytes => throw TooLarge(path),
                _ => File.ReadAllBytes(path),
            };
            return Plain(bytes is [0x1f, 0x8b, ..] ? Unzip(path, bytes) : bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException)
        {
            throw new InputException($"{path}: the mesh file cannot be read: {error.Message}", error);
        }
    }

    private static byte[] Plain(byte[] bytes)
    {
        if (bytes is [0xff, 0xfe, ..] or [0xfe, 0xff, ..])
        {
            bytes =
                Encoding.Convert(bytes[0] == 0xff ? Encoding.Unicode : Encoding.BigEndianUnicode, Encoding.UTF8, bytes);
        }

        if (!bytes.AsSpan().Contains((byte)'\n'))
        {
            bytes.AsSpan().Replace((byte)'\r', (byte)'\n');
        }

        return bytes;
    }

    // Measured first, so that nothing is allocated for contents past the limit.
    private static byte[] Unzip(string path, byte[] packed)
    {
        using GZipStream measured = Open(), contents = Open();
        byte[] buffer = new byte[1 << 16];
        long length = 0;
        while (measured.Read(buffer) is > 0 and var count)
        {
            length = length + count <= MaxBytes ? length + count : throw TooLarge(path);
        }

        byte[] bytes = new byte[length];
        contents.ReadExactly(bytes);
        return bytes;

        GZipStream Open() => new(new MemoryStream(packed), CompressionMode.Decompress);
    }

    private static InputException TooLarge(string path) =>
        new($"{path}: the mesh file holds more than 2 GB, which is the limit. Save a coarser mesh and refine it with --refine.");
}
