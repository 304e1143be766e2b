using System.Runtime.InteropServices;
using KiteVerify.Backends.Petsc.Native;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Runtime;

/// <summary>
/// Gives access to PETSc's database of command-line options, of which a process has only one. The caller must hold the
/// lock <see cref="PetscRuntime.Gate"/>.
/// </summary>
internal static unsafe class PetscOptions
{
    private static IReadOnlyList<string> current = [];

    /// <summary>
    /// Starts SLEPc with these options as its command line. Options for the whole process, such as -log_view, are read
    /// only then.
    /// </summary>
    public static void Initialize(IReadOnlyList<string> options)
    {
        nint* arguments = CommandLine(options, out int count);
        Check(Sys.SlepcInitialize(&count, &arguments, 0, 0));
    }

    /// <summary>Makes these the current options, if another backend of this process has set others.</summary>
    public static void Use(IReadOnlyList<string> options)
    {
        if (!options.SequenceEqual(current))
        {
            nint* arguments = CommandLine(options, out int count);
            Check(Sys.PetscOptionsClear(0));
            Check(Sys.PetscOptionsInsert(0, &count, &arguments, 0));
        }
    }

    /// <summary>Returns the value of an option, or null if it is not set.</summary>
    public static string? Value(string name)
    {
        const int Length = 256;
        byte* value = stackalloc byte[Length];
        int found = 0;
        Check(Sys.PetscOptionsGetString(0, 0, name, value, Length, &found));
        return found == 0 ? null : Marshal.PtrToStringUTF8((nint)value);
    }

    /// <summary>Returns those of the current options that nothing has read.</summary>
    public static List<string> Unused()
    {
        nint* names, values;
        Check(Sys.PetscOptionsLeftGet(0, out int count, &names, &values));
        nint[] unreadNames = new ReadOnlySpan<nint>(names, count).ToArray();
        List<string> unused = [.. unreadNames.Select(name => "-" + Marshal.PtrToStringUTF8(name)).Intersect(current)];
        Check(Sys.PetscOptionsLeftRestore(0, ref count, &names, &values));
        return unused;
    }

    /// <summary>
    /// Records the options as the current ones, and returns them as a C argument vector. That is never freed, because
    /// PETSc keeps pointers into it.
    /// </summary>
    private static nint* CommandLine(IReadOnlyList<string> options, out int count)
    {
        current = options;

        // PETSc's signal handler would turn the faults that .NET handles itself into aborts.
        string[] words = ["kite", "-no_signal_handler", .. options];
        count = words.Length;
        nint* arguments = (nint*)NativeMemory.AllocZeroed((nuint)count + 1, (nuint)sizeof(nint));
        for (int i = 0; i < count; i++)
        {
            arguments[i] = Marshal.StringToCoTaskMemUTF8(words[i]);
        }

        return arguments;
    }
}
