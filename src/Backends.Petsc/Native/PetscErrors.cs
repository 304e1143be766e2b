using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Turns PETSc's error codes into exceptions. It also carries exceptions out of managed callbacks, since they cannot
/// pass through PETSc's native stack frames.
/// </summary>
internal static unsafe class PetscErrors
{
    // These error codes are from petscerror.h.
    private const int Unsupported = 56;
    private const int FileOpen = 65;
    private const int InLibrary = 76;
    private const int UnknownType = 86;
    private const int MissingSolver = 92;
    private const int UserInput = 95;

    private static string? firstMessage;
    private static bool whileReadingOptions;
    private static ExceptionDispatchInfo? fromCallback;

    /// <summary>Replaces PETSc's error handler with one that records the message instead of printing it.</summary>
    public static void Install() => Check(Sys.PetscPushErrorHandler(&Record, 0));

    /// <summary>Throws the exception that belongs to a PETSc function's return code, unless the code is 0.</summary>
    public static void Check(int code)
    {
        if (code != 0)
        {
            Throw(code);
        }
    }

    /// <summary>Forgets what was recorded about an error, without throwing.</summary>
    public static void Ignore(int code)
    {
        if (code != 0)
        {
            firstMessage = null;
            whileReadingOptions = false;
            fromCallback = null;
        }
    }

    /// <summary>
    /// Keeps a callback's exception for <see cref="Check"/>, and gives the code that makes PETSc return.
    /// </summary>
    public static int Defer(Exception exception)
    {
        fromCallback = ExceptionDispatchInfo.Capture(exception);
        return InLibrary;
    }

    private static void Throw(int code)
    {
        string? message = firstMessage;
        bool badOption = whileReadingOptions;
        ExceptionDispatchInfo? deferred = fromCallback;
        Ignore(code);
        deferred?.Throw();
        nint general = 0;
        Ignore(Sys.PetscErrorMessage(code, &general, null));
        message ??= Marshal.PtrToStringUTF8(general);
        throw badOption || code is Unsupported or FileOpen or UnknownType or MissingSolver or UserInput
            ? new InputException($"PETSc refused an option: {message}")
            : new ComputationException(FormattableString.Invariant($"PETSc error {code}: {message}"));
    }

    /// <summary>
    /// Records an error's first message. PETSc calls this where the error arises, and then once for each stack frame
    /// that the error passes.
    /// </summary>
    [UnmanagedCallersOnly]
    private static int Record(
        nint comm, int line, nint function, nint file, int code, int repeated, nint message, nint context)
    {
        string? place = Marshal.PtrToStringUTF8(function);
        string? text = Marshal.PtrToStringUTF8(message)?.ReplaceLineEndings(" ").Trim();
        firstMessage ??= string.IsNullOrEmpty(text) ? null : $"{text} (in {place})";
        whileReadingOptions |= place?.Contains("Options", StringComparison.Ordinal) ?? false;
        return code;
    }
}
