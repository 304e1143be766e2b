using System.Runtime.InteropServices;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// Finds the largest eigenvalues of a polynomially filtered operator with SLEPc's Krylov–Schur method, for the
/// eigenvalue search on tetrahedra. SLEPc calls the operator as a matrix-free "shell" matrix, and the search judges the
/// Ritz values at every restart.
/// </summary>
/// <remarks>
/// SLEPc is told that all but the last few Ritz pairs have converged. Since locking is off, that only makes it keep
/// them, and lets their vectors be read at the end.
/// </remarks>
internal sealed unsafe class FilteredKrylovSchur : IFilteredIteration
{
    private static readonly string[] ReservedOptions =
    [
        "-eps_nev", "-eps_ncv", "-eps_mpd", "-eps_tol", "-eps_max_it", "-eps_target", "-eps_interval",
        "-eps_krylovschur_locking", "-st_type", "-st_shift",
    ];

    private readonly PetscSession session;

    /// <summary>
    /// Refuses the PETSc options that would interfere with the search. The caller must hold
    /// <see cref="PetscRuntime.Gate"/>.
    /// </summary>
    public FilteredKrylovSchur(PetscSession session)
    {
        this.session = session;
        string? taken = PetscOptions.Value("-eps_type") is null or "krylovschur"
            ? Array.Find(ReservedOptions, name => PetscOptions.Value(name) is not null)
            : "-eps_type";
        if (taken is not null)
        {
            throw new InputException(
                $"The option {taken} cannot be passed to PETSc on tetrahedra: the search steers "
                + "Krylov–Schur on the filtered operator itself. Leave it out.");
        }
    }

    /// <summary>
    /// Runs SLEPc's method or, on a small problem, the built-in Lanczos method. If the basis were the whole space,
    /// SLEPc would have no room to restart.
    /// </summary>
    public List<double[]> Run(FilteredProblem problem, double[] start)
    {
        var judge = new Judge(problem);
        return 2 * judge.Basis >= problem.Range.Total
            ? new FilteredLanczos().Run(problem, start)
            : session.Run(() => Solve(problem, judge, start));
    }

    private static List<double[]> Solve(FilteredProblem problem, Judge judge, double[] start)
    {
        using var context = new GCHandle<Judge>(judge);
        using var shell = new ShellOperator(problem.Apply);
        using PetscHandle matrix = shell.AsMatrix(problem.Range);
        using var solver = new PetscHandle(Eps.EPSCreate(PetscRuntime.Scope, out nint created), created);
        using var layout = SpanVector.Spread(problem.Range);
        using PetscHandle first = layout.Copy(start);
        nint address = GCHandle<Judge>.ToIntPtr(context);
        Check(Eps.EPSSetOperators(solver, matrix, 0));
        Check(Eps.EPSSetProblemType(solver, Eps.Hermitian));
        Check(Eps.EPSSetType(solver, "krylovschur"));
        Check(Eps.EPSSetWhichEigenpairs(solver, Eps.LargestReal));
        Check(Eps.EPSSetDimensions(solver, judge.Kept, judge.Basis, judge.Basis));
        Check(Eps.EPSKrylovSchurSetLocking(solver, 0));
        Check(Eps.EPSSetInitialSpace(solver, 1, [first]));
        Check(Eps.EPSSetFromOptions(solver));
        Check(Eps.EPSSetConvergenceTestFunction(solver, &Error, (double*)address, 0));
        Check(Eps.EPSSetStoppingTestFunction(solver, &Stop, address, 0));
        Check(Eps.EPSSolve(solver));
        return [.. Enumerable.Range(0, judge.Count ?? 0).Select(index => Eigenvectors.Read(solver, layout, index))];
    }

    [UnmanagedCallersOnly]
    private static int Error(
        nint solver, double real, double imaginary, double residual, double* error, double* context)
    {
        *error = GCHandle<Judge>.FromIntPtr((nint)context).Target.Keeps(new(real, residual)) ? 0 : 1;
        return 0;
    }

    // The four integers are not read, so their width does not matter.
    [UnmanagedCallersOnly]
    private static int Stop(
        nint solver, nint restarts, nint most, nint converged, nint wanted, int* reason, nint context)
    {
        try
        {
            *reason = GCHandle<Judge>.FromIntPtr(context).Target.Stops() ? Eps.ConvergedByUser : 0;
            return 0;
        }
        catch (Exception exception)
        {
            return Defer(exception);
        }
    }

    /// <summary>
    /// Collects the Ritz values that SLEPc's convergence test reports before each restart, and asks the search whether
    /// they are enough.
    /// </summary>
    private sealed class Judge(FilteredProblem problem)
    {
        private readonly List<RitzValue> values = [];
        private bool full;

        /// <summary>The number of leading Ritz pairs that are reported to SLEPc as converged.</summary>
        public int Kept { get; } = problem.Expected;

        /// <summary>
        /// The size of the Krylov basis. A restart also keeps half of the vectors beyond <see cref="Kept"/>.
        /// </summary>
        public int Basis => Kept + 6 + Kept / 4;

        /// <summary>The number of vectors to hand back, or null while the search wants to go on.</summary>
        public int? Count { get; private set; }

        /// <summary>Records the next Ritz value and returns true, unless enough have been recorded.</summary>
        public bool Keeps(RitzValue value)
        {
            full = values.Count == Kept;
            if (!full)
            {
                values.Add(value);
            }

            return !full;
        }

        /// <summary>
        /// Returns whether the search is satisfied. If there are fewer values than were to be kept, the Krylov space is
        /// invariant and the method can go no further.
        /// </summary>
        public bool Stops()
        {
            Count = problem.Enough([.. values], !full);
            values.Clear();
            return Count is not null;
        }
    }
}
