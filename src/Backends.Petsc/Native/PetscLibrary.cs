using System.Runtime.InteropServices;
using System.Text;
using KiteVerify.Backends.Petsc.Launch;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Finds and loads the shared libraries of PETSc and SLEPc at run time. All bindings, MPI's too, resolve their symbols
/// through SLEPc's library and the libraries that it depends on.
/// </summary>
internal static unsafe partial class PetscLibrary
{
    public const string Name = "slepc";

    public const string Remedy =
        "Run native/install from the source tree, "
        + "or on Debian 12 'apt-get install libslepc-real3.18 openmpi-bin libopenblas0-serial', "
        + "or set PETSC_DIR and SLEPC_DIR to a real, double-precision build of your own. "
        + "The managed backend needs none of this.";

    private static nint library;

    static PetscLibrary() =>
        NativeLibrary.SetDllImportResolver(typeof(PetscLibrary).Assembly, (name, _, _) => name == Name ? library : 0);

    /// <summary>
    /// The file names to try in the system's folders: Debian's, then those of PETSc's own build. Without the
    /// development files, only a name with a version exists.
    /// </summary>
    private static string[] SystemNames =>
        [.. Versions("libpetsc_real"), .. Versions("libpetsc64_real"), .. Versions("libpetsc"), "libpetsc.so"];

    /// <summary>
    /// Loads both libraries and describes the build. Throws <see cref="InputException"/> if they are missing or of an
    /// unsupported build.
    /// </summary>
    public static PetscBuild Load()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new InputException("The PETSc backend runs on Linux only. Use the managed backend.");
        }

        MpiLaunch.PrepareLibraries();
        var (petsc, path) = Open("PETSc", "PETSC_DIR", SystemNames);
        PetscBuild build = Inspect(petsc, path);
        build.RequireSupported();
        PetscInt.IsWide = build.IndexBytes == 8;
        var (slepc, slepcPath) = Open(
            "SLEPc",
            Folder("SLEPC_DIR") is null ? "PETSC_DIR" : "SLEPC_DIR",
            [path.Replace("petsc", "slepc", StringComparison.Ordinal), "libslepc.so"]);
        if (!NativeLibrary.TryGetExport(slepc, "PetscInitialize", out nint entry)
            || entry != NativeLibrary.GetExport(petsc, "PetscInitialize"))
        {
            throw new InputException($"The SLEPc at {slepcPath} was built on another PETSc than {path}. {Remedy}");
        }

        library = slepc;
        ShareMkl();
        return build;
    }

    /// <summary>Lists every build in the system's folders, usable or not. None is started.</summary>
    public static IEnumerable<PetscBuild> Installed() => SystemNames.Concat(Versions("libpetsc_complex"))
        .Select(name => (Name: name, Handle: NativeLibrary.TryLoad(name, out nint handle) ? handle : 0))
        .Where(found => found.Handle != 0)
        .OrderBy(found => !found.Name.Contains('_', StringComparison.Ordinal))
        .DistinctBy(found => found.Handle)
        .Select(found => Inspect(found.Handle, found.Name));

    /// <summary>Returns whether the loaded libraries export a symbol.</summary>
    public static bool Has(string symbol) => NativeLibrary.TryGetExport(library, symbol, out _);

    /// <summary>Returns the address of an exported variable.</summary>
    public static void* Variable(string name) => (void*)NativeLibrary.GetExport(library, name);

    private static string? Folder(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } folder ? folder : null;

    private static IEnumerable<string> Versions(string stem) =>
        Enumerable.Range(18, 15).Select(minor => $"{stem}.so.3.{minor}");

    /// <summary>
    /// Loads a library from under the folder that an environment variable names or, if the variable is not set, from
    /// the system's folders.
    /// </summary>
    private static (nint Handle, string Path) Open(string title, string variable, string[] systemNames)
    {
        string stem = title.ToLowerInvariant();
        if (Folder(variable) is not { } root)
        {
            foreach (string name in systemNames)
            {
                if (NativeLibrary.TryLoad(name, out nint handle))
                {
                    return (handle, name);
                }
            }

            foreach (string name in systemNames)
            {
                RefuseOldCppLibrary(title, name);
            }

            throw new InputException($"{title} was not found. {Remedy}");
        }

        string[] folders =
            [Path.Combine(root, Folder("PETSC_ARCH") ?? "", "lib"), Path.Combine(root, "lib"),
             Path.Combine(root, "lib64")];
        string path = folders.Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, $"lib{stem}*.so*").OrderBy(file => file.Length))
            .FirstOrDefault()
            ?? throw new InputException(
                $"{title} was not found: {variable} is {root}, and {folders[0]} has no lib{stem}.so. {Remedy}");
        try
        {
            nint handle = NativeLibrary.Load(path);
            NativeLibrary.GetExport(handle, "PetscInitialize");
            return (handle, path);
        }
        catch (Exception failure)
            when (failure is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw LoaderFailure.Explain(title, path, failure);
        }
    }

    /// <summary>
    /// Throws if a library is on the loader's path but needs a newer libstdc++, so that it is not reported as missing.
    /// </summary>
    private static void RefuseOldCppLibrary(string title, string name)
    {
        try
        {
            NativeLibrary.Load(name);
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            if (LoaderFailure.NeedsNewerCppLibrary(failure))
            {
                throw LoaderFailure.Explain(title, name, failure);
            }
        }
    }

    /// <summary>
    /// Makes the symbols of Intel's math library MKL global, if PETSc has loaded it. MKL loads its kernels later, and
    /// they look for its other layers among the global symbols. PETSc's own symbols stay local, so that two builds in
    /// one process do not mix.
    /// </summary>
    private static void ShareMkl()
    {
        const int Lazy = 1, NoLoad = 4, Global = 0x100;
        foreach (string line in File.ReadLines("/proc/self/maps"))
        {
            if (line.Contains("/libmkl_", StringComparison.Ordinal))
            {
                _ = DlOpen(line[line.IndexOf('/', StringComparison.Ordinal)..], Lazy | NoLoad | Global);
            }
        }
    }

    [LibraryImport("libdl.so.2", EntryPoint = "dlopen", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint DlOpen(string path, int flags);

    /// <summary>
    /// Asks a loaded library how it was configured. The calls go through its handle, since the bindings serve only the
    /// build in use.
    /// </summary>
    private static PetscBuild Inspect(nint petsc, string path)
    {
        nint Find(string symbol) => NativeLibrary.GetExport(petsc, symbol);
        var getVersion = (delegate* unmanaged<long*, long*, long*, long*, int>)Find("PetscGetVersionNumber");
        var typeOf = (delegate* unmanaged<byte*, int*, int*, int>)Find("PetscDataTypeFromString");
        var sizeOf = (delegate* unmanaged<int, nuint*, int>)Find("PetscDataTypeGetSize");

        // Wide enough for either size of PetscInt.
        long major = 0, minor = 0, subminor = 0, release = 0;
        int scalar = 0, real = 0, found = 0;
        nuint realBytes = 0, indexBytes = 0;
        fixed (byte* scalarName = "scalar"u8, realName = "real"u8)
        {
            Check(getVersion(&major, &minor, &subminor, &release));
            Check(typeOf(scalarName, &scalar, &found));
            Check(typeOf(realName, &real, &found));
            Check(sizeOf(real, &realBytes));
            Check(sizeOf(Sys.Int, &indexBytes));
        }

        var version = new Version((int)major, (int)minor, (int)subminor);
        return new(path, version, scalar == Sys.Complex, (int)realBytes, (int)indexBytes, MpiName(petsc));
    }

    private static string MpiName(nint petsc)
    {
        if (!NativeLibrary.TryGetExport(petsc, "MPI_Get_library_version", out nint getVersion))
        {
            return "no MPI";
        }

        // MPI_MAX_LIBRARY_VERSION_STRING is 256 in Open MPI and 8192 in MPICH.
        byte* text = stackalloc byte[8192];
        int length = 0;
        Check(((delegate* unmanaged<byte*, int*, int>)getVersion)(text, &length));
        return Encoding.UTF8.GetString(text, length).Split(',', '\n', '\0')[0].Trim();
    }
}
