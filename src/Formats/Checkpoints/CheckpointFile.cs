using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// A checkpoint that has passed its checksum. Little-endian: the magic, the format version, the header, for each cell
/// in the mesh's order its length and state, and the XXH128 of all that. Nothing in it depends on ranks or threads.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    public const string Name = "checkpoint.kite";

    private const int FormatVersion = (int)Rules.Current;
    private const int ChecksumBytes = 16;

    private readonly BinaryReader reader;
    private int nextCell;

    private CheckpointFile(string path, FileStream stream)
    {
        Path = path;
        reader = new(stream);
        Rules = (Rules)reader.ReadInt32();
        Header = CheckpointHeader.Read(reader, Rules);
        if (Header.Stage != RunStage.UnderWay)
        {
            // It has no cells to read, and Windows cannot replace a file that is open.
            reader.Dispose();
        }
    }

    public static ReadOnlySpan<byte> Magic => "KITECKPT"u8;

    public string Path { get; }

    public Rules Rules { get; }

    public CheckpointHeader Header { get; }

    public static CheckpointFile Open(string folder)
    {
        string path = System.IO.Path.Combine(folder, Name);
        FileStream stream = File.Exists(path)
            ? new(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16)
            : throw new InputException(
                $"there is no checkpoint to resume: {path} does not exist. "
                + "Give the run's folder as --out, or leave out --resume.");
        try
        {
            return Fault(stream) is { } fault ? throw new InputException($"{path}: {fault}") : new(path, stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Cells must be asked for in ascending order.</summary>
    public void ReadCell(int cell, Span<double> state)
    {
        for (; nextCell < cell; nextCell++)
        {
            reader.BaseStream.Seek((long)reader.ReadInt32() * sizeof(double), SeekOrigin.Current);
        }

        if (reader.ReadInt32() != state.Length)
        {
            throw new InputException($"{Path}: the state of cell {cell} does not fit this case. Start the run anew.");
        }

        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(state));
        nextCell++;
    }

    public void Dispose() => reader.Dispose();

    /// <summary>Leaves the stream at the format version.</summary>
    private static string? Fault(FileStream stream)
    {
        const string Damaged = "the checkpoint is damaged or cut short: its checksum is wrong. Restore it from a copy, or start the run anew.";
        byte[] buffer = new byte[1 << 16];
        int start = Magic.Length + sizeof(int);
        if (stream.ReadAtLeast(buffer, start, throwOnEndOfStream: false) < start || !buffer.AsSpan().StartsWith(Magic))
        {
            return "this is not a checkpoint of kite, or it is damaged. Start the run anew.";
        }

        int version = BinaryPrimitives.ReadInt32LittleEndian(buffer.AsSpan(Magic.Length));
        var hash = new XxHash128();
        stream.Position = 0;
        for (long left = stream.Length - ChecksumBytes; left > 0; left -= buffer.Length)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(part);
            hash.Append(part);
        }

        bool intact =
            buffer.AsSpan(0, stream.ReadAtLeast(buffer, ChecksumBytes, throwOnEndOfStream: false))
                .SequenceEqual(hash.GetCurrentHash());
        stream.Position = Magic.Length;
        return !intact ? Damaged
            : version > FormatVersion
                ? $"the checkpoint has format version {version}, and this kite reads up to {FormatVersion}. "
                    + "Update kite."
            : null;
    }
}
