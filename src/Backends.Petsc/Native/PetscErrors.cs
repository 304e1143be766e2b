using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Turns PETSc's error codes into exceptions, and carries exceptions out of callbacks through PETSc's frames.
/// </summary>
internal static unsafe class PetscErrors
{
    // From petscerror.h.
    private const int Unsupported = 56;
    private const int FileOpen = 65;
    private const int InLibrary = 76;
    private const int UnknownType = 86;
    private const int MissingSolver = 92;
    private const int UserInput = 95;

    private static string? firstMessage;
    private static bool whileReadingOptions;
    private static ExceptionDispatchInfo? fromCallback;

    public static void Install() => Check(Sys.PetscPushErrorHandler(&Record, 0));

    public static void Check(int code)
    {
        if (code != 0)
        {
            Throw(code);
        }
    }

    public static void Ignore(int code)
    {
        if (code != 0)
        {
            (firstMessage, whileReadingOptions, fromCallback) = (null, false, null);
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
        var (message, badOption, deferred) = (firstMessage, whileReadingOptions, fromCallback);
        Ignore(code);
        deferred?.Throw();
        nint general = 0;
        Ignore(Sys.PetscErrorMessage(code, &general, null));
        message ??= Marshal.PtrToStringUTF8(general);
        throw badOption || code is Unsupported or FileOpen or UnknownType or MissingSolver or UserInput
            ? new InputException($"PETSc refused an option: {message}")
            : new ComputationException(FormattableString.Invariant($"PETSc error {code}: {message}"));
    }

    /// <summary>PETSc calls this where the error arises, then once for each frame that it passes.</summary>
    [UnmanagedCallersOnly]
    private static int Record(
        nint comm, int line, nint function, nint file, int code, int repeated, nint message, nint context)
    {
        string? place = Marshal.PtrToStringUTF8(function),
            text = Marshal.PtrToStringUTF8(message)?.ReplaceLineEndings(" ").Trim();
        firstMessage ??= string.IsNullOrEmpty(text) ? null : $"{text} (in {place})";
        whileReadingOptions |= place?.Contains("Options", StringComparison.Ordinal) ?? false;
        return code;
    }
}
