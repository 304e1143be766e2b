using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// Finds the eigenpairs of A x = λ M x nearest a shift θ with SLEPc's shift-invert Krylov–Schur method, or with the
/// solver that the option -eps_type names. SLEPc does not factor A − θM itself, but calls the problem's own solver for
/// it. SLEPc sees eigenvalues in units of the lowest one, because some of its thresholds are absolute.
/// </summary>
internal sealed unsafe class KrylovSchur : IEigenIteration<double>
{
    /// <summary>
    /// The most restarts of one run. After these, the eigenvalue search does better by moving the shift.
    /// </summary>
    private const int Restarts = 10;

    private readonly Lanczos<double> exhaustive = new();
    private readonly PetscSession session;
    private readonly string? type = PetscOptions.Value("-eps_type");

    /// <summary>
    /// Refuses the PETSc options that would set the shift. The caller must hold <see cref="PetscRuntime.Gate"/>.
    /// </summary>
    public KrylovSchur(PetscSession session)
    {
        this.session = session;
        Tolerance = exhaustive.Tolerance;
        string? taken =
            Array.Find(["-eps_target", "-eps_interval", "-st_shift"], name => PetscOptions.Value(name) is not null)
                ?? (PetscOptions.Value("-st_type") is null or "sinvert" or "precond" ? null : "-st_type");
        if (taken is not null)
        {
            throw new InputException(
                $"The option {taken} cannot be passed to PETSc: the search sets the shift itself. "
                + "Use --near or --interval.");
        }
    }

    public double Tolerance { get; private set; }

    private bool IsDefault => type is null or "krylovschur";

    /// <summary>
    /// Whether the chosen solver takes the shifted inverse as a preconditioner, and multiplies by A itself.
    /// </summary>
    private bool IsPreconditioned => type is "gd" or "jd" or "lobpcg" or "rqcg";

    public List<double[]> Run(ShiftedProblem<double> problem, IReadOnlyList<double[]> locked, int count, int seed) =>
        session.Run(() => Solve(problem, locked, count, seed));

    private List<double[]> Solve(ShiftedProblem<double> problem, IReadOnlyList<double[]> locked, int count, int seed)
    {
        int basis = 2 * count + 16;
        if (locked.Count + basis >= problem.Dimension)
        {
            // The basis would be the whole space, where Krylov–Schur has no room to restart.
            return exhaustive.Run(problem, locked, count, seed);
        }

        // Preconditioned solvers test residuals relative to the eigenvalue, so they get A + M, which has no zero one.
        double unit = problem.Unit, offset = IsPreconditioned ? 1 : 0;
        var mass = new MassProduct<double>(problem.Mass, problem.Communicator);
        using var weight = new ShellOperator(problem.Mass.Apply);
        using var stiffness = new ShellOperator((x, y) =>
        {
            problem.ApplyStiffness(x, y);
            VectorMath.Scale(y, 1 / unit);
            VectorMath.AddScaled(y, offset, mass.Times(x));
        });
        using var shifted = new ShellOperator(
            (x, y) =>
            {
                problem.Solve(x, y);
                VectorMath.Scale(y, unit);
            },
            viewer => (problem.Factor as PetscFactor)?.View(viewer) ?? 0);
        using PetscHandle matrix = stiffness.AsMatrix(mass.Range), massMatrix = weight.AsMatrix(mass.Range);
        using var solver = new PetscHandle(Eps.EPSCreate(PetscRuntime.Scope, out nint created), created);
        using var layout = SpanVector.Spread(mass.Range);
        Check(Eps.EPSSetOperators(solver, matrix, massMatrix));
        Check(Eps.EPSSetDimensions(solver, count, IsDefault ? basis : Sys.Default, Sys.Default));
        Configure(solver, shifted, problem.Shift / unit + offset, IsDefault ? Restarts : 100 * count);
        SetSpace(&Eps.EPSSetInitialSpace, solver, layout, [mass.Noise(seed)]);
        SetSpace(&Eps.EPSSetDeflationSpace, solver, layout, locked);
        Check(Eps.EPSSolve(solver));
        Check(Eps.EPSGetConverged(solver, out int converged));
        if (converged < count && PetscOptions.Value("-eps_max_it") is { } limit)
        {
            throw new ComputationException(
                $"SLEPc converged only {converged} of {count} eigenpairs within -eps_max_it {limit}. "
                + "Raise that limit or leave it out.");
        }

        List<double[]> vectors =
            [.. Enumerable.Range(0, Math.Min(converged, count))
                .Select(index => Eigenvectors.Read(solver, layout, index))];
        foreach (double[] vector in vectors)
        {
            mass.Orthonormalize(vector, []);
        }

        return vectors;
    }

    /// <summary>
    /// Hands copies of some vectors to SLEPc through <paramref name="set"/>, as its initial space or its deflation
    /// space.
    /// </summary>
    private static void SetSpace(
        delegate*<nint, int, ReadOnlySpan<nint>, int> set, PetscHandle solver, SpanVector layout,
        IReadOnlyList<double[]> vectors)
    {
        List<PetscHandle> copies = [.. vectors.Select(vector => layout.Copy(vector))];
        int code = set(solver, copies.Count, [.. copies.Select(copy => (nint)copy)]);
        foreach (PetscHandle handle in copies)
        {
            handle.Dispose();
        }

        Check(code);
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
