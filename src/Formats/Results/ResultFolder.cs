using System.Globalization;
using System.Text;
using KiteVerify.Formats.Files;

namespace KiteVerify.Formats.Results;

/// <summary>
/// The folder of one command's results, locked against other processes. Rank 0 makes it; all ranks must see it.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>The resolved case, which every folder of results holds.</summary>
    public const string CaseName = "resolved.toml";

    private const string ResultName = "result.json";
    private const string LockName = ".kite-lock";

    private readonly FileStream? lockFile;

    private ResultFolder(string path, ICommunicator communicator, FileStream? lockFile)
    {
        Path = path;
        IsWriter = communicator.Rank == 0;
        this.lockFile = lockFile;
    }

    public string Path { get; }

    /// <summary>This rank writes the files that exist once.</summary>
    public bool IsWriter { get; }

    /// <summary>The JSON for the folder's page, of a command that writes no result.json.</summary>
    public string? Result { get; set; }

    /// <summary>Refuses a folder that holds earlier results, without touching it.</summary>
    public static void RefuseEarlier(string path, IEnumerable<string> patterns)
    {
        if (File.Exists(path))
        {
            throw new InputException($"{path} is a file, and --out takes a folder.");
        }

        if (Earlier(path, patterns).Order(StringComparer.Ordinal).FirstOrDefault() is { } found)
        {
            throw new InputException($"{path} already holds results ({System.IO.Path.GetFileName(found)}). "
                + "Give another --out, --overwrite to replace them, or --resume to continue a run.");
        }
    }

    /// <summary>
    /// A folder of the user's choice. Earlier results are refused or deleted; other files stay. Collective.
    /// </summary>
    public static ResultFolder Claim(
        string path, IReadOnlyList<string> patterns, bool overwrite, ICommunicator communicator) =>
            Open(path, communicator, () =>
            {
                if (overwrite)
                {
                    Array.ForEach([.. Earlier(path, patterns).Distinct()], File.Delete);
                }

                RefuseEarlier(path, patterns);
            });

    /// <summary>The folder of a run that goes on. Collective.</summary>
    public static ResultFolder Reopen(string path, ICommunicator communicator) => Open(path, communicator, null);

    /// <summary>NAME.results/KIND-N in the working directory, with the next free N. Collective.</summary>
    public static ResultFolder Fresh(string name, string kind, ICommunicator communicator)
    {
        int number = 0;
        FileStream? lockFile = null;
        while (communicator.Rank == 0 && lockFile is null)
        {
            number = Math.Max(number, LastNumber(name, kind)) + 1;
            lockFile = TryLock(Numbered(name, kind, number));

            // Another process may have come and gone since the listing.
            if (lockFile is not null && Directory.EnumerateFileSystemEntries(Numbered(name, kind, number)).Count() > 1)
            {
                lockFile.Dispose();
                lockFile = null;
            }
        }

        return Open(Numbered(name, kind, (int)communicator.Max(number)), communicator, null, lockFile);
    }

    /// <summary>What <see cref="Fresh"/> gave last, or would give first.</summary>
    public static string Latest(string name, string kind) => Numbered(name, kind, Math.Max(1, LastNumber(name, kind)));

    public string PathOf(string file) => System.IO.Path.Combine(Path, file);

    /// <summary>On rank 0 alone, whole or not at all.</summary>
    public void WriteText(string file, string text)
    {
        if (IsWriter)
        {
            AtomicFile.Write(PathOf(file), Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>Writes the folder's page, which so shows all that the command left, and lifts the lock.</summary>
    public void Dispose()
    {
        try
        {
            string? result =
                Result ?? (IsWriter && File.Exists(PathOf(ResultName)) ? File.ReadAllText(PathOf(ResultName)) : null);
            if (IsWriter && (result is not null || File.Exists(PathOf(CaseName))))
            {
                IndexPage.Write(Path, result);
            }
        }
        catch (Exception error) when (
            error is IOException or UnauthorizedAccessException or System.Text.Json.JsonException)
        {
            // The page holds nothing of its own, and this must not hide the error that may have ended the command.
        }
        finally
        {
            lockFile?.Dispose();
        }
    }

    private static ResultFolder Open(
        string path, ICommunicator communicator, Action? prepare, FileStream? lockFile = null)
    {
        lockFile ??= communicator.Rank != 0 ? null
            : TryLock(path)
                ?? throw new InputException($"{path} is in use by another kite. Wait for it, or give another --out.");
        try
        {
            if (communicator.Rank == 0)
            {
                prepare?.Invoke();
            }

            // No rank writes before the folder is ready.
            communicator.Max(0);
            RequireShared(path, communicator);
            return new(path, communicator, lockFile);
        }
        catch
        {
            lockFile?.Dispose();
            throw;
        }
    }

    /// <summary>A rank that cannot see the first rank's lock is on a host with a disk of its own. Collective.</summary>
    private static void RequireShared(string path, ICommunicator communicator)
    {
        bool unseen = communicator.Rank != 0 && !File.Exists(System.IO.Path.Combine(path, LockName));
        int rank = (int)communicator.Max(unseen ? communicator.Rank : 0);
        if (rank > 0)
        {
            throw new InputException(
                $"Rank {rank} cannot see the folder {path}. Give an --out on a file system that all hosts share.");
        }
    }

    private static FileStream? TryLock(string path)
    {
        string file = System.IO.Path.Combine(Directory.CreateDirectory(path).FullName, LockName);
        try
        {
            return new(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(file))
        {
            return null;
        }
    }

    private static IEnumerable<string> Earlier(string path, IEnumerable<string> patterns) => Directory.Exists(path)
        ? patterns.Append(CaseName).SelectMany(pattern => Directory.EnumerateFiles(path, pattern))
        : [];

    private static string Numbered(string name, string kind, int number) =>
        System.IO.Path.Combine($"{name}.results", $"{kind}-{number}");

    private static int LastNumber(string name, string kind) => !Directory.Exists($"{name}.results") ? 0 : Directory
        .EnumerateFileSystemEntries($"{name}.results", $"{kind}-*")
        .Select(
            entry =>
                int.TryParse(entry.AsSpan(entry.LastIndexOf('-') + 1), CultureInfo.InvariantCulture, out int number)
                    ? number
                    : 0)
        .DefaultIfEmpty()
        .Max();
}
