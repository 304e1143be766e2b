namespace KiteVerify.Formats.Files;

/// <summary>
/// An output file that appears whole or not at all. It is written under the name PATH.part and renamed by
/// <c>Commit</c>, so that a crash or a full disk leaves the old file intact. Disposing of it without a commit deletes
/// what was written.
/// </summary>
internal sealed class AtomicFile(string path) : IDisposable
{
    private readonly FileStream stream =
        new(path + ".part", FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private bool committed;

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        using var file = new AtomicFile(path);
        file.Write(content);
        file.Commit();
    }

    /// <summary>
    /// Writes to any open file. .NET reports a file that has passed its size limit as a bad argument, which this method
    /// turns into an <c>IOException</c>.
    /// </summary>
    public static void Append(FileStream file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes);
        }
        catch (ArgumentOutOfRangeException fault)
        {
            throw new IOException($"File too large for the file system or its limits: '{file.Name}'", fault);
        }
    }

    /// <summary>Appends bytes without buffering, so callers should write large pieces.</summary>
    public void Write(ReadOnlySpan<byte> bytes) => Append(stream, bytes);

    /// <summary>Flushes the file to the disk and renames it, which replaces any older file at the path.</summary>
    public void Commit()
    {
        stream.Flush(flushToDisk: true);
        stream.Dispose();
        File.Move(stream.Name, path, overwrite: true);
        committed = true;
    }

    public void Dispose()
    {
        stream.Dispose();
        if (!committed)
        {
            File.Delete(stream.Name);
        }
    }
}
