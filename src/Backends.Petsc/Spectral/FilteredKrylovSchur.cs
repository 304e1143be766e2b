using System.Runtime.InteropServices;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// SLEPc's Krylov–Schur on a filtered operator as a shell matrix. The search judges the Ritz values
/// at every restart. SLEPc is told that all but the last few have converged, which without locking
/// only makes it keep them, and lets their vectors be read at the end.
/// </summary>
internal sealed unsafe class FilteredKrylovSchur : IFilteredIteration
{
    private static readonly string[] Taken =
    [
        "-eps_nev", "-eps_ncv", "-eps_mpd", "-eps_tol", "-eps_max_it", "-eps_target", "-eps_interval",
        "-eps_krylovschur_locking", "-st_type", "-st_shift",
    ];

    private readonly PetscSession session;

    /// <summary>The caller holds the gate.</summary>
    public FilteredKrylovSchur(PetscSession session)
    {
        this.session = session;
        string? taken = PetscOptions.Value("-eps_type") is null or "krylovschur"
            ? Array.Find(Taken, name => PetscOptions.Value(name) is not null)
            : "-eps_type";
        if (taken is not null)
        {
            throw new InputException(
                $"The option {taken} cannot be passed to PETSc on tetrahedra: the search steers "
                + "Krylov–Schur on the filtered operator itself. Leave it out.");
        }
    }

    /// <summary>Where the basis would be the whole space, SLEPc has no room to restart.</summary>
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

    private sealed class Judge(FilteredProblem problem)
    {
        private readonly List<RitzValue> values = [];
        private bool full;

        public int Kept { get; } = problem.Expected;

        /// <summary>A restart keeps half of the rest too.</summary>
        public int Basis => Kept + 6 + Kept / 4;

        public int? Count { get; private set; }

        public bool Keeps(RitzValue value)
        {
            full = values.Count == Kept;
            if (!full)
            {
                values.Add(value);
            }

            return !full;
        }

        /// <summary>With fewer values than were to be kept, the space is invariant.</summary>
        public bool Stops()
        {
            Count = problem.Enough([.. values], !full);
            values.Clear();
            return Count is not null;
        }
    }
}
