namespace KiteVerify.Formats.Results;

/// <summary>A file that is written under another name and then renamed, so that a crash or a full disk leaves the old one.</summary>
internal sealed class AtomicFile(string path) : IDisposable
{
    private readonly FileStream stream = new(path + ".part", FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private bool committed;

    /// <summary>Unbuffered.</summary>
    public Stream Stream => stream;

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        using var file = new AtomicFile(path);
        file.Stream.Write(content);
        file.Commit();
    }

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
