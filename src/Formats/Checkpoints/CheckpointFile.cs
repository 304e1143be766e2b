using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// Reads a checkpoint, the file from which a time-domain run is resumed. An instance has passed its checksum. The file
/// is little-endian, and holds in turn: <see cref="Magic"/>, the format version, the <see cref="CheckpointHeader"/>,
/// the length and values of each cell's state in the mesh's order, and the XXH128 hash of all that. Nothing in it
/// depends on the number of MPI ranks or threads.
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
            // The file has no cells to read, and Windows cannot replace a file that is open.
            reader.Dispose();
        }
    }

    /// <summary>The bytes with which every checkpoint begins.</summary>
    public static ReadOnlySpan<byte> Magic => "KITECKPT"u8;

    public string Path { get; }

    /// <summary>
    /// The file's format version, which also names the rules by which the run made its mesh and state.
    /// </summary>
    public Rules Rules { get; }

    public CheckpointHeader Header { get; }

    /// <summary>Opens the checkpoint in a run's folder. It throws if the file is missing, damaged or too new.</summary>
    public static CheckpointFile Open(string folder)
    {
        string path = System.IO.Path.Combine(folder, Name);
        if (!File.Exists(path))
        {
            throw new InputException(
                $"there is no checkpoint to resume: {path} does not exist. "
                + "Give the run's folder as --out, or leave out --resume.");
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16);
        try
        {
            if (Fault(stream) is { } fault)
            {
                throw new InputException($"{path}: {fault}");
            }

            return new(path, stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Fills <c>state</c> with the saved values of a cell. Cells must be asked for in ascending order, and those in
    /// between are skipped.
    /// </summary>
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

    /// <summary>
    /// Returns why the file cannot be used, or null if it can. In that case the stream is left at the format version.
    /// </summary>
    private static string? Fault(FileStream stream)
    {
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

        int checksumLength = stream.ReadAtLeast(buffer, ChecksumBytes, throwOnEndOfStream: false);
        bool intact = buffer.AsSpan(0, checksumLength).SequenceEqual(hash.GetCurrentHash());
        stream.Position = Magic.Length;
        if (!intact)
        {
            return "the checkpoint is damaged or cut short: its checksum is wrong. "
                + "Restore it from a copy, or start the run anew.";
        }

        return version > FormatVersion
            ? $"the checkpoint has format version {version}, and this kite reads up to {FormatVersion}. Update kite."
            : null;
    }
}
