using System.Runtime.InteropServices;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// Writes and reads the lists and points in a checkpoint file. A list is stored as a 32-bit count followed by the
/// items, and a point as its three coordinates.
/// </summary>
internal static class BinaryLists
{
    /// <summary>
    /// Writes an array as its raw bytes. The items must be numbers, or structs that hold numbers of one type alone and
    /// so have no padding.
    /// </summary>
    public static void WriteArray<T>(this BinaryWriter writer, T[] items)
        where T : unmanaged
    {
        writer.Write(items.Length);
        writer.Write(MemoryMarshal.AsBytes(items.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var items = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            items.Add(read());
        }

        return items;
    }

    public static void WritePoint(this BinaryWriter writer, Point point)
    {
        writer.Write(point.X);
        writer.Write(point.Y);
        writer.Write(point.Z);
    }

    public static Point ReadPoint(this BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
}
