using System.Runtime.InteropServices;
using KiteVerify.Backends.Petsc.Native;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Runtime;

/// <summary>PETSc's one options database. The caller holds <see cref="PetscRuntime.Gate"/>.</summary>
internal static unsafe class PetscOptions
{
    private static IReadOnlyList<string> current = [];

    /// <summary>Starts SLEPc with these as its command line, which is when -log_view and its kin are read.</summary>
    public static void Initialize(IReadOnlyList<string> options)
    {
        nint* arguments = CommandLine(options, out int count);
        Check(Sys.SlepcInitialize(&count, &arguments, 0, 0));
    }

    /// <summary>Replaces the options if another backend of this process has set others.</summary>
    public static void Use(IReadOnlyList<string> options)
    {
        if (!options.SequenceEqual(current))
        {
            nint* arguments = CommandLine(options, out int count);
            Check(Sys.PetscOptionsClear(0));
            Check(Sys.PetscOptionsInsert(0, &count, &arguments, 0));
        }
    }

    /// <summary>Null if the option is not set.</summary>
    public static string? Value(string name)
    {
        const int Length = 256;
        byte* value = stackalloc byte[Length];
        int found = 0;
        Check(Sys.PetscOptionsGetString(0, 0, name, value, Length, &found));
        return found == 0 ? null : Marshal.PtrToStringUTF8((nint)value);
    }

    /// <summary>Those of the current options that nothing has read.</summary>
    public static List<string> Unused()
    {
        nint* names, values;
        Check(Sys.PetscOptionsLeftGet(0, out int count, &names, &values));
        List<string> unused =
            [.. new ReadOnlySpan<nint>(names, count).ToArray()
                .Select(name => "-" + Marshal.PtrToStringUTF8(name)).Intersect(current)];
        Check(Sys.PetscOptionsLeftRestore(0, ref count, &names, &values));
        return unused;
    }

    /// <summary>An argv that is never freed, because PETSc keeps pointers into it.</summary>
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
