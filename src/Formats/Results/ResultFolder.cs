using System.Globalization;
using System.Text;
using KiteVerify.Formats.Files;

namespace KiteVerify.Formats.Results;

/// <summary>
/// The folder into which one command writes its results. It is locked against other processes until it is disposed, and
/// then it gets its index.html. Under MPI, rank 0 makes the folder and holds the lock, and all ranks must be able to
/// see it.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>The name of the file with the resolved case, which every folder of results holds.</summary>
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

    /// <summary>Whether this is rank 0, which writes every file that is not split by rank.</summary>
    public bool IsWriter { get; }

    /// <summary>
    /// The JSON for the folder's index.html. Only a command that writes no result.json needs to set it.
    /// </summary>
    public string? Result { get; set; }

    /// <summary>Refuses a folder that holds earlier results, without touching it.</summary>
    /// <param name="patterns">The names of the files that the command writes, with wildcards.</param>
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
    /// Opens a folder of the user's choice. Earlier results in it are deleted if <paramref name="overwrite"/> is set,
    /// and refused otherwise. Other files stay. Every MPI rank must call this.
    /// </summary>
    public static ResultFolder Claim(
        string path, IReadOnlyList<string> patterns, bool overwrite, ICommunicator communicator)
    {
        void Prepare()
        {
            if (overwrite)
            {
                string[] earlier = [.. Earlier(path, patterns).Distinct()];
                foreach (string file in earlier)
                {
                    File.Delete(file);
                }
            }

            RefuseEarlier(path, patterns);
        }

        return Open(path, communicator, Prepare);
    }

    /// <summary>
    /// Opens the folder of a run that is resumed, and keeps its files. Every MPI rank must call this.
    /// </summary>
    public static ResultFolder Reopen(string path, ICommunicator communicator) => Open(path, communicator, null);

    /// <summary>
    /// Makes the folder NAME.results/KIND-N in the working directory, with the next free number N. Every MPI rank must
    /// call this.
    /// </summary>
    public static ResultFolder Fresh(string name, string kind, ICommunicator communicator)
    {
        int number = 0;
        FileStream? lockFile = null;
        while (communicator.Rank == 0 && lockFile is null)
        {
            number = Math.Max(number, LastNumber(name, kind)) + 1;
            lockFile = TryLock(Numbered(name, kind, number));

            // Another process may have filled this folder and left it since the numbers were listed.
            if (lockFile is not null && Directory.EnumerateFileSystemEntries(Numbered(name, kind, number)).Count() > 1)
            {
                lockFile.Dispose();
                lockFile = null;
            }
        }

        return Open(Numbered(name, kind, (int)communicator.Max(number)), communicator, null, lockFile);
    }

    /// <summary>
    /// Returns the path that <see cref="Fresh"/> made last, or would make first if there is none yet.
    /// </summary>
    public static string Latest(string name, string kind) => Numbered(name, kind, Math.Max(1, LastNumber(name, kind)));

    public string PathOf(string file) => System.IO.Path.Combine(Path, file);

    /// <summary>Writes a text file, either whole or not at all. Under MPI only rank 0 writes.</summary>
    public void WriteText(string file, string text)
    {
        if (IsWriter)
        {
            AtomicFile.Write(PathOf(file), Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>
    /// Writes index.html, which thus shows all that the command left in the folder, and lifts the lock.
    /// </summary>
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
            // The page only repeats other files, and its failure must not hide an error that ended the command.
        }
        finally
        {
            lockFile?.Dispose();
        }
    }

    /// <summary>Locks the folder unless a lock is given, lets rank 0 prepare it, and waits for all ranks.</summary>
    private static ResultFolder Open(
        string path, ICommunicator communicator, Action? prepare, FileStream? lockFile = null)
    {
        if (lockFile is null && communicator.Rank == 0)
        {
            lockFile = TryLock(path)
                ?? throw new InputException($"{path} is in use by another kite. Wait for it, or give another --out.");
        }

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

    /// <summary>
    /// Refuses a folder that not all ranks share. A rank that cannot see rank 0's lock file is on a host with a disk of
    /// its own. Every MPI rank must call this.
    /// </summary>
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

    /// <summary>Creates the folder and locks it. Returns null if another process holds the lock.</summary>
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

    /// <summary>Returns the highest N among the folders NAME.results/KIND-N, or 0 if there are none.</summary>
    private static int LastNumber(string name, string kind)
    {
        string parent = $"{name}.results";
        if (!Directory.Exists(parent))
        {
            return 0;
        }

        static int NumberOf(string entry) =>
            int.TryParse(entry.AsSpan(entry.LastIndexOf('-') + 1), CultureInfo.InvariantCulture, out int number)
                ? number
                : 0;
        return Directory.EnumerateFileSystemEntries(parent, $"{kind}-*").Select(NumberOf).DefaultIfEmpty().Max();
    }
}
