namespace KiteVerify.Backends.Petsc.Native;

/// <summary>
/// Describes how a PETSc library was configured: its version, its scalar and index types, and its MPI. The backend uses
/// this to refuse builds that it cannot drive, and to choose among solvers.
/// </summary>
internal sealed record PetscBuild(
    string Path, Version Version, bool IsComplex, int RealBytes, int IndexBytes, string MpiName)
{
    /// <summary>
    /// The optional packages of PETSc that the backend can use: direct solvers and graph partitioners.
    /// </summary>
    public static readonly string[] UsefulPackages =
        ["mumps", "ptscotch", "parmetis", "suitesparse", "cholmod"];

    private static readonly Version Oldest = new(3, 18, 0);

    /// <summary>
    /// Those of the <see cref="UsefulPackages"/> that this build has. They are known once PETSc has started.
    /// </summary>
    public IReadOnlyList<string> Packages { get; init; } = [];

    /// <summary>
    /// Whether the Cholesky solver CHOLMOD is there. PETSc lists it under SuiteSparse before 3.21, and by itself from
    /// then on.
    /// </summary>
    public bool HasCholmod => Packages.Contains("cholmod") || Packages.Contains("suitesparse");

    /// <summary>The name of a graph partitioner that the build has, or null.</summary>
    public string? Partitioner => Packages.FirstOrDefault(name => name is "ptscotch" or "parmetis");

    public bool IsOpenMpi => MpiName.Contains("Open MPI", StringComparison.Ordinal);

    /// <summary>A description for the user, such as "3.18.5, real, double precision, 32-bit indices".</summary>
    public string Kind =>
        $"{Version}, {(IsComplex ? "complex" : "real")}, {Precision} precision, {8 * IndexBytes}-bit indices";

    private string Precision => RealBytes switch { < 8 => "single", 8 => "double", _ => "quadruple" };

    private bool HasMpichAbi => Array.Exists(
        ["MPICH", "MVAPICH", "Intel", "ParaStation"],
        name => MpiName.Contains(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Throws <see cref="InputException"/>, naming the cause, for a build whose numbers or handles the bindings would
    /// misread.
    /// </summary>
    public void RequireSupported()
    {
        string? fault = this switch
        {
            _ when Version < Oldest || Version.Major != Oldest.Major =>
                $"is version {Version}, and 3.18 or a later 3.x is needed",
            { IsComplex: true } => "is a complex build, and a real one is needed (--with-scalar-type=real)",
            { RealBytes: not 8 } => $"is a {Precision}-precision build, and double is needed (--with-precision=double)",
            _ when !IsOpenMpi && !HasMpichAbi => $"is built on {MpiName}, and Open MPI or an MPICH is needed",
            _ => null,
        };
        Refuse(fault);
    }

    /// <summary>Throws <see cref="InputException"/> if the build lacks a package.</summary>
    public void RequirePackage(string package, string purpose) =>
        Refuse(Packages.Contains(package)
            ? null
            : $"was built without {package}, which is needed for {purpose} (--download-{package})");

    private void Refuse(string? fault)
    {
        if (fault is not null)
        {
            throw new InputException($"The PETSc at {Path} {fault}. {PetscLibrary.Remedy}");
        }
    }
}
