using System.Numerics;
using System.Runtime.InteropServices;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// Finds the eigenvalues of greatest magnitude of a complex operator with SLEPc's Krylov–Schur method. PETSc is built
/// for real numbers, so it sees a real operator on (Re, Im) pairs. That operator has each eigenvalue together with its
/// conjugate. The real invariant plane of such a pair consists of the complex multiples of the wanted eigenvector.
/// </summary>
internal sealed unsafe class DominantKrylovSchur(PetscSession session) : IDominantIteration
{
    /// <summary>
    /// Runs SLEPc's method or, on a small problem, the built-in Arnoldi method. If the basis were the whole space,
    /// SLEPc would have no room to restart.
    /// </summary>
    public List<Complex[]>? Run(ComplexMap map, Complex[] start, int count, double floor) =>
        map.Range.Total <= 4 * Arnoldi.BasisSize(count)
            ? new Arnoldi().Run(map, start, count, floor)
            : session.Run(() => Solve(map, start, count, floor));

    private static List<Complex[]>? Solve(ComplexMap map, Complex[] start, int count, double floor)
    {
        var range = new IndexRange(2 * map.Range.First, 2 * map.Range.Count, checked(2 * map.Range.Total));
        using var shell = new ShellOperator(
            (x, y) => map.Apply(MemoryMarshal.Cast<double, Complex>(x), MemoryMarshal.Cast<double, Complex>(y)));
        using PetscHandle matrix = shell.AsMatrix(range, symmetric: false);
        using var solver = new PetscHandle(Eps.EPSCreate(PetscRuntime.Scope, out nint created), created);
        using var layout = SpanVector.Spread(range);
        using PetscHandle first = layout.Copy(Scalars.Parts(start.AsSpan()));
        Check(Eps.EPSSetOperators(solver, matrix, 0));
        Check(Eps.EPSSetProblemType(solver, Eps.NonHermitian));
        Check(Eps.EPSSetType(solver, "krylovschur"));
        Check(Eps.EPSSetDimensions(solver, 2 * count, 2 * Arnoldi.BasisSize(count), Sys.Default));
        Check(Eps.EPSSetTolerances(solver, Arnoldi.Tolerance / 10, Arnoldi.Restarts));

        // What lies below the floor passes as converged, and so must not be locked.
        Check(Eps.EPSKrylovSchurSetLocking(solver, 0));
        Check(Eps.EPSSetConvergenceTestFunction(solver, &Error, &floor, 0));
        Check(Eps.EPSSetInitialSpace(solver, 1, [first]));
        Check(Eps.EPSSetFromOptions(solver));
        Check(Eps.EPSSolve(solver));
        Check(Eps.EPSGetConverged(solver, out int converged));
        List<Complex[]> vectors = [];
        for (int index = 0; index < converged; index++)
        {
            Check(Eps.EPSGetEigenvalue(solver, index, out double real, out double imaginary));
            if (double.Hypot(real, imaginary) >= floor)
            {
                vectors.Add(Read(solver, layout, index, imaginaryPart: imaginary < 0));
            }
        }

        return converged == 0 ? null : vectors;
    }

    /// <summary>
    /// Returns the real or the imaginary part of one of SLEPc's eigenvectors, with its pairs read as complex numbers.
    /// </summary>
    private static Complex[] Read(PetscHandle solver, SpanVector layout, int index, bool imaginaryPart)
    {
        var vector = new Complex[layout.Length / 2];
        fixed (Complex* array = vector)
        {
            Check(Vec.VecPlaceArray(layout.Handle, (double*)array));
            nint realTarget = imaginaryPart ? 0 : layout.Handle;
            nint imaginaryTarget = imaginaryPart ? layout.Handle : 0;
            Check(Eps.EPSGetEigenvector(solver, index, realTarget, imaginaryTarget));
            Check(Vec.VecResetArray(layout.Handle));
        }

        return vector;
    }

    /// <summary>
    /// Gives SLEPc the error by which it judges convergence: the relative residual, or 0 for an eigenvalue below the
    /// floor, which is not wanted.
    /// </summary>
    [UnmanagedCallersOnly]
    private static int Error(nint solver, double real, double imaginary, double residual, double* error, double* floor)
    {
        double magnitude = double.Hypot(real, imaginary);
        *error = Arnoldi.IsBelow(*floor, magnitude, residual) ? 0 : residual / magnitude;
        return 0;
    }
}
