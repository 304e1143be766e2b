using System.IO.Hashing;
using System.Text;
using KiteVerify.Formats.Files;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// A CSV file, such as probes.csv, that grows by whole rows during a run in time. Under MPI only rank 0 writes it. A
/// checkpoint stores the file's length and checksum, and a resumed run cuts the file back to that length.
/// </summary>
internal sealed class CsvSeries(ResultFolder folder, string file, IReadOnlyList<string> columns)
    : ICheckpointed, IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly byte[] buffer = new byte[BufferBytes + columns.Count * Csv.MostBytesPerNumber];
    private readonly XxHash3 checksum = new();
    private FileStream? stream;
    private int filled;

    public string Name => file;

    public string Path => folder.PathOf(file);

    public IReadOnlyList<string> Columns => columns;

    /// <summary>Adds a row to the buffer. The first row creates the file, and later ones allocate no memory.</summary>
    public void Append(ReadOnlySpan<double> row)
    {
        if (!folder.IsWriter)
        {
            return;
        }

        if (stream is null)
        {
            stream = Open(FileMode.Create);
            Write(Encoding.UTF8.GetBytes(Csv.Header(columns)));
        }

        filled += Csv.Format(row, buffer.AsSpan(filled));
        if (filled >= BufferBytes)
        {
            Flush();
        }
    }

    public void Flush()
    {
        if (filled > 0)
        {
            int length = filled;
            filled = 0;
            Write(buffer.AsSpan(0, length));
        }
    }

    public void Save(BinaryWriter state)
    {
        Flush();
        stream?.Flush(flushToDisk: true);
        state.Write(stream?.Position ?? 0);
        state.Write(checksum.GetCurrentHashAsUInt64());
    }

    /// <summary>Checks that the file still begins as it did at the checkpoint, and cuts off all later rows.</summary>
    public void Load(BinaryReader state)
    {
        long length = state.ReadInt64();
        ulong expected = state.ReadUInt64();
        if (!folder.IsWriter || length == 0)
        {
            return;
        }

        stream = File.Exists(Path) ? Open(FileMode.Open) : null;
        while (stream is not null)
        {
            int count = stream.Read(buffer, 0, (int)Math.Min(buffer.Length, length - stream.Position));
            if (count == 0)
            {
                break;
            }

            checksum.Append(buffer.AsSpan(0, count));
        }

        if (stream?.Position != length || checksum.GetCurrentHashAsUInt64() != expected)
        {
            throw new InputException(
                $"{Path} is missing or has changed since the checkpoint, so the run cannot continue it. "
                + "Restore it, or start anew.");
        }

        stream.SetLength(length);
    }

    /// <summary>Closes the file. The rows up to a failure of the run are kept, if the disk takes them.</summary>
    public void Dispose()
    {
        try
        {
            Flush();
        }
        catch (IOException)
        {
            // The failure that ended the run is the one to report.
        }

        stream?.Dispose();
    }

    private FileStream Open(FileMode mode) => new(Path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

    private void Write(ReadOnlySpan<byte> lines)
    {
        long lengthBefore = stream!.Position;
        try
        {
            AtomicFile.Append(stream, lines);
            checksum.Append(lines);
        }
        catch (IOException)
        {
            // What was written in part is taken back, since half a number would read as another number.
            if (stream.Length > lengthBefore)
            {
                stream.SetLength(lengthBefore);
            }

            throw;
        }
    }
}
