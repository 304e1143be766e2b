using System.Text.RegularExpressions;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Turns the dynamic loader's complaint about PETSc's or SLEPc's shared library into a message with a reason and a
/// remedy.
/// </summary>
internal static partial class LoaderFailure
{
    private const string CppLibrary = "libstdc++.so.6";

    /// <summary>
    /// Returns whether loading failed because the C++ library is too old. A process holds only one libstdc++. If the
    /// system's was loaded first, a build that needs a newer one cannot bring its own.
    /// </summary>
    public static bool NeedsNewerCppLibrary(Exception failure) => MissingFromCppLibrary().IsMatch(failure.Message);

    /// <summary>Returns the exception that tells the user why a library could not be loaded.</summary>
    /// <param name="path">The library's path, or its bare name if the loader searched for it.</param>
    /// <param name="title">The library's name in the message, PETSc or SLEPc.</param>
    /// <param name="failure">The exception that loading it threw.</param>
    public static InputException Explain(string title, string path, Exception failure)
    {
        // The last line is the loader's own reason.
        string reason = failure.Message.Trim().Split('\n')[^1].TrimEnd('.');
        string remedy = NeedsNewerCppLibrary(failure) ? PreloadRemedy(path) : PetscLibrary.Remedy;
        return new($"{title} could not be loaded from {path}: {reason}. {remedy}", failure);
    }

    private static string PreloadRemedy(string path)
    {
        const string Cause = "This build needs a newer libstdc++ than the one in this process.";
        string beside = Path.Combine(Path.GetDirectoryName(path) ?? "", CppLibrary);
        return Path.IsPathRooted(beside) && File.Exists(beside)
            ? $"{Cause} Set LD_PRELOAD={beside} to load its own first."
            : $"{Cause} Set LD_PRELOAD to the {CppLibrary} of the compiler that built it, "
                + $"which `g++ -print-file-name={CppLibrary}` names.";
    }

    // The loader misses a version of the library, or one of its symbols. In a mangled name, St stands for std.
    [GeneratedRegex(@"libstdc\+\+\.so\.6: version |undefined symbol: (_Z[A-Z]*St|__cxa_)")]
    private static partial Regex MissingFromCppLibrary();
}
