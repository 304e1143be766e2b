using System.Buffers.Binary;
using System.Globalization;
using KiteVerify.Formats.Meshes.Drafts;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>The versions of Gmsh's MSH format that are read: 2.2, which stands for any 2.x, 4.0 and 4.1.</summary>
internal enum GmshVersion
{
    V22,
    V40,
    V41,
}

/// <summary>
/// Reads the numbers of a file in Gmsh's MSH format, so that the readers of its sections need not know whether it is
/// text, or binary in either byte order.
/// </summary>
internal sealed class GmshStream
{
    private readonly int sizeBytes;
    private readonly bool bigEndian;

    /// <summary>Reads the body of $MeshFormat.</summary>
    public GmshStream(MeshScanner text)
    {
        Text = text;
        double version = text.Real();
        Version = version switch
        {
            >= 2 and < 3 => GmshVersion.V22,
            4 => GmshVersion.V40,
            4.1 => GmshVersion.V41,
            _ => throw text.Error(
                $"MSH version {version.ToString(CultureInfo.InvariantCulture)} is not supported. "
                + "Save as 4.1, 4.0 or 2.2 (gmsh -format msh41)."),
        };
        long fileType = text.Integer(), dataSize = text.Integer();
        if (fileType is not (0 or 1) || (fileType == 1 && dataSize != 8 && (dataSize, Version) != (4, GmshVersion.V41)))
        {
            throw text.Error(
                $"file type {fileType} with data size {dataSize} is not supported. Save the mesh as ASCII.");
        }

        sizeBytes = (int)dataSize;
        text.IsBinary = fileType == 1;
        if (text.IsBinary)
        {
            text.SkipLine();
            bigEndian = text.Bytes(4) switch
            {
                [1, 0, 0, 0] => false,
                [0, 0, 0, 1] => true,
                _ => throw text.Error(
                    "the binary header is damaged, perhaps by a change of line endings. Export the mesh again."),
            };
        }
    }

    public MeshScanner Text { get; }

    public GmshVersion Version { get; }

    /// <summary>In a binary file, moves to where the data starts, which is the line after the last text.</summary>
    public void StartData()
    {
        if (Text.IsBinary)
        {
            Text.SkipLine();
        }
    }

    public int Int() => !Text.IsBinary ? Text.Int32()
        : bigEndian
            ? BinaryPrimitives.ReadInt32BigEndian(Text.Bytes(4))
            : BinaryPrimitives.ReadInt32LittleEndian(Text.Bytes(4));

    public double Real() => Text.IsBinary ? BitConverter.Int64BitsToDouble(Int64()) : Text.Real();

    /// <summary>Reads a number that Gmsh stores as a size_t, of 4 or 8 bytes.</summary>
    public long Size() => !Text.IsBinary ? Text.Integer() : sizeBytes == 4 ? (uint)Int() : Int64();

    /// <summary>
    /// Reads the number of a node or an element, which is an int before version 4.1 and a size_t since.
    /// </summary>
    public long Tag() => Text.IsBinary && Version != GmshVersion.V41 ? Int() : Size();

    /// <summary>
    /// Reads a count of items that each have at least <c>numbersEach</c> numbers, and checks that they can fit.
    /// </summary>
    public int Count(string items, int numbersEach = 1) => Text.CheckCount(Size(), items, 2 * numbersEach);

    /// <summary>Reads a count and then that many ints.</summary>
    public int[] Ints(string items)
    {
        int[] values = new int[Count(items)];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = Int();
        }

        return values;
    }

    public void SkipReals(int count)
    {
        for (int index = 0; index < count; index++)
        {
            Real();
        }
    }

    private long Int64() => bigEndian
        ? BinaryPrimitives.ReadInt64BigEndian(Text.Bytes(8))
        : BinaryPrimitives.ReadInt64LittleEndian(Text.Bytes(8));
}
