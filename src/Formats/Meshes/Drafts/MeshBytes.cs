using System.IO.Compression;
using System.Text;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// Loads a mesh file whole, as the bytes that the readers scan. It unpacks gzip, converts UTF-16 to UTF-8, and replaces
/// line ends that are carriage returns alone.
/// </summary>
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
            return NormalizeText(bytes is [0x1f, 0x8b, ..] ? Unzip(path, bytes) : bytes);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException)
        {
            throw new InputException($"{path}: the mesh file cannot be read: {error.Message}", error);
        }
    }

    private static byte[] NormalizeText(byte[] bytes)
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

    /// <summary>
    /// Unpacks gzip in two passes. The first only measures, so that nothing is allocated for contents past the limit.
    /// </summary>
    private static byte[] Unzip(string path, byte[] packed)
    {
        using GZipStream measured = Open(), contents = Open();
        byte[] buffer = new byte[1 << 16];
        long length = 0;
        for (int count = measured.Read(buffer); count > 0; count = measured.Read(buffer))
        {
            length += count;
            if (length > MaxBytes)
            {
                throw TooLarge(path);
            }
        }

        byte[] bytes = new byte[length];
        contents.ReadExactly(bytes);
        return bytes;

        GZipStream Open() => new(new MemoryStream(packed), CompressionMode.Decompress);
    }

    private static InputException TooLarge(string path) =>
        new($"{path}: the mesh file holds more than 2 GB, which is the limit. "
            + "Save a coarser mesh and refine it with --refine.");
}
