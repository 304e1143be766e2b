namespace KiteVerify.Formats.Files;

/// <summary>
/// A file that is written under another name and then renamed, so that a crash or a full disk leaves the old one.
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

    /// <summary>Writes to any file. .NET reports one that is past its size limit as a bad argument.</summary>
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

    /// <summary>Unbuffered.</summary>
    public void Write(ReadOnlySpan<byte> bytes) => Append(stream, bytes);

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
