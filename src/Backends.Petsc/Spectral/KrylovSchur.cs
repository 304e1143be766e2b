using KiteVerify.CellMethod.Spectral;
using static KiteVerify.Backends.Petsc.PetscErrors;

namespace KiteVerify.Backends.Petsc;

/// <summary>
/// SLEPc's Krylov–Schur with shift-invert, or the solver that -eps_type names. The pencil's shifted inverse stands where SLEPc
/// would factor A − θM. SLEPc sees eigenvalues in units of the lowest one, as some of its thresholds are absolute.
/// </summary>
internal sealed unsafe class KrylovSchur : IEigenIteration
{
    /// <summary>After these the search does better by moving the shift.</summary>
    private const int Restarts = 10;

    private readonly Lanczos exhaustive = new();
    private readonly string? type = PetscOptions.Value("-eps_type");

    public KrylovSchur()
    {
        Tolerance = exhaustive.Tolerance;
        string? taken = Array.Find(["-eps_target", "-eps_interval", "-st_shift"], name => PetscOptions.Value(name) is not null)
            ?? (PetscOptions.Value("-st_type") is null or "sinvert" or "precond" ? null : "-st_type");
        if (taken is not null)
        {
            throw new InputException(
                $"The option {taken} cannot be passed to PETSc: the search sets the shift itself. Use --near or --interval.");
        }
    }

    public double Tolerance { get; private set; }

    private bool IsDefault => type is null or "krylovschur";

    /// <summary>These take the shifted inverse as a preconditioner, and multiply by A itself.</summary>
    private bool IsPreconditioned => type is "gd" or "jd" or "lobpcg" or "rqcg";

    public List<double[]> Run(IPencil pencil, IShiftInverse inverse, IReadOnlyList<double[]> locked, int count, int seed)
    {
        int basis = 2 * count + 16;
        if (locked.Count + basis >= pencil.Dimension)
        {
            // The basis would be the whole space, where Krylov–Schur has no room to restart.
            return exhaustive.Run(pencil, inverse, locked, count, seed);
        }

        // Preconditioned solvers test residuals relative to the eigenvalue, so they get A + M, which has no zero one.
        double unit = pencil.Scale.Lowest, offset = IsPreconditioned ? 1 : 0;
        using var stiffness = new ShellOperator((x, y) =>
        {
            pencil.ApplyStiffness(x, y);
            VectorMath.Scale(y, 1 / unit);
            VectorMath.AddScaled(y, offset, pencil.Mass.Times(x));
        });
        using var shifted = new ShellOperator(
            (x, y) =>
            {
                inverse.Solve(x, y);
                VectorMath.Scale(y, unit);
            },
            ((PetscFactor)inverse.Factor).View);
        using PetscHandle matrix = stiffness.AsMatrix(pencil.Mass.Range);
        using var solver = new PetscHandle(Eps.EPSCreate(PetscRuntime.World, out nint created), created);
        using var layout = SpanVector.Spread(pencil.Mass.Range);
        Check(Eps.EPSSetOperators(solver, matrix, ((PetscMatrix)pencil.Mass.Matrix).Handle));
        Check(Eps.EPSSetDimensions(solver, count, IsDefault ? basis : Sys.Default, Sys.Default));
        Configure(solver, shifted, inverse.Shift / unit + offset, IsDefault ? Restarts : 100 * count);
        SetSpace(&Eps.EPSSetInitialSpace, solver, layout, [pencil.Mass.Noise(seed)]);
        SetSpace(&Eps.EPSSetDeflationSpace, solver, layout, locked);
        Check(Eps.EPSSolve(solver));
        Check(Eps.EPSGetConverged(solver, out int converged));
        if (converged < count && PetscOptions.Value("-eps_max_it") is { } limit)
        {
            throw new ComputationException(
                $"SLEPc converged only {converged} of {count} eigenpairs within -eps_max_it {limit}. Raise that limit or leave it out.");
        }

        return [.. Enumerable.Range(0, Math.Min(converged, count)).Select(index => Eigenvector(solver, layout, index, pencil.Mass))];
    }

    private static void SetSpace(
        delegate*<nint, int, ReadOnlySpan<nint>, int> set, PetscHandle solver, SpanVector layout, IReadOnlyList<double[]> vectors)
    {
        List<PetscHandle> copies = [.. vectors.Select(vector => layout.Copy(vector))];
        int code = set(solver, copies.Count, [.. copies.Select(copy => (nint)copy)]);
        copies.ForEach(copy => copy.Dispose());
        Check(code);
    }

    private static double[] Eigenvector(PetscHandle solver, SpanVector layout, int index, MassProduct mass)
    {
        double[] vector = new double[layout.Length];
        fixed (double* array = vector)
        {
            Check(Vec.VecPlaceArray(layout.Handle, array));
            Check(Eps.EPSGetEigenvector(solver, index, layout.Handle, 0));
            Check(Vec.VecResetArray(layout.Handle));
        }

        mass.Orthonormalize(vector, []);
        return vector;
    }

    private void Configure(PetscHandle solver, ShellOperator shifted, double target, int iterations)
    {
        Check(Eps.EPSSetProblemType(solver, Eps.GeneralizedHermitian));
        Check(Eps.EPSSetTarget(solver, target));
        Check(Eps.EPSSetWhichEigenpairs(solver, type is "lobpcg" or "rqcg" ? Eps.SmallestReal : Eps.TargetMagnitude));
        Check(Eps.EPSSetTolerances(solver, IsPreconditioned ? 1e-9 : exhaustive.Tolerance, iterations));

        // The search takes a step of inverse iteration anyway.
        Check(Eps.EPSSetPurify(solver, 0));
        Check(Eps.EPSGetST(solver, out nint transform));
        Check(Eps.STSetType(transform, IsPreconditioned ? "precond" : "sinvert"));
        Check(Eps.STSetMatMode(transform, Eps.ShellMatrixMode));

        // The prefix -st_ is left to the solver inside, which is the one that users want to choose.
        Check(Eps.STGetKSP(transform, out nint outer));
        Check(Ksp.KSPSetOptionsPrefix(outer, "outer_"));
        Check(Ksp.KSPSetType(outer, type == "jd" ? "bcgsl" : "preonly"));
        Check(Ksp.KSPGetPC(outer, out nint preconditioner));
        shifted.Become(preconditioner, "elimination in the cells, around this solver");
        Check(Eps.EPSSetType(solver, type ?? "krylovschur"));
        Check(Eps.EPSLanczosSetReorthog(solver, Eps.FullReorthogonalization));
        Check(Eps.EPSSetFromOptions(solver));
        Check(Eps.EPSGetTolerances(solver, out double tolerance, out _));
        Tolerance = tolerance;
    }
}
