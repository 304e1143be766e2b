using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Parallel;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// Finds all eigenvalues in an interval with SLEPc's spectrum slicing, as an independent check of the project's own
/// search. SLEPc is given the assembled matrices, chooses its own shifts, factors with MUMPS and counts by MUMPS's
/// inertia. It sees eigenvalues in units of the lowest one, because some of its thresholds are absolute.
/// </summary>
internal sealed class SpectrumSlicing(PetscSession session) : IPlainEigensolver
{
    /// <summary>Up to this size there is no room for a Krylov basis, and LAPACK finds all eigenvalues.</summary>
    private const int Tiny = 24;

    /// <summary>
    /// The options for shift-invert with MUMPS. Of its controls, ICNTL(13) makes the inertia right on several ranks, 14
    /// adds workspace, and 7 orders by approximate minimum degree.
    /// </summary>
    private const string Options =
        "-plain_st_type sinvert -plain_st_ksp_type preonly -plain_st_pc_type cholesky "
        + "-plain_st_pc_factor_mat_solver_type mumps -plain_st_mat_mumps_icntl_13 1 "
        + "-plain_st_mat_mumps_icntl_14 200 -plain_st_mat_mumps_icntl_7 0";

    public List<(double Value, double[] Vector)> Between(
        SparseRows c, SparseRows w, SparseRows m, double low, double high, double unit) =>
        session.Run(() =>
        {
            using PetscHandle stiffness = Product(c, w, 1 / unit);
            using var mass = new PetscMatrix(m);
            using var solver = new PetscHandle(Eps.EPSCreate(PetscRuntime.World, out nint created), created);
            Check(Eps.EPSSetOperators(solver, stiffness, mass.Handle));
            Configure(solver, m.Rows.Total, low / unit, high / unit);
            Check(Eps.EPSSolve(solver));
            Check(Eps.EPSGetConverged(solver, out int count));
            using var layout = SpanVector.Spread(m.Rows);
            var pairs = new List<(double, double[])>();
            for (int index = 0; index < count; index++)
            {
                Check(Eps.EPSGetEigenvalue(solver, index, out double value, out _));
                if (value >= low / unit && value <= high / unit)
                {
                    pairs.Add((value * unit, Eigenvectors.Read(solver, layout, index)));
                }
            }

            return pairs;
        });

    /// <summary>Returns the matrix factor × C W Cᵀ.</summary>
    private static PetscHandle Product(SparseRows c, SparseRows w, double factor)
    {
        using PetscMatrix outer = new(c), inner = new(w);
        using var transposed =
            new PetscHandle(Mat.MatTranspose(outer.Handle, Mat.NewMatrix, out nint created), created);
        var product = new PetscHandle(Mat.MatPtAP(inner.Handle, transposed, Mat.NewMatrix, 2, out created), created);
        Check(Mat.MatScale(product, factor));
        Check(Mat.MatSetOption(product, Mat.Symmetric, 1));
        return product;
    }

    private static void Configure(PetscHandle solver, int size, double low, double high)
    {
        Check(Eps.EPSSetProblemType(solver, Eps.GeneralizedHermitian));
        if (size <= Tiny)
        {
            Check(Eps.EPSSetType(solver, "lapack"));
            Check(Eps.EPSSetDimensions(solver, size, Sys.Default, Sys.Default));
            return;
        }

        // The solver of a slice is made inside EPSSolve, so only options reach its factorization.
        Check(Sys.PetscOptionsInsertString(0, Options));
        Check(Eps.EPSSetOptionsPrefix(solver, "plain_"));
        Check(Eps.EPSSetWhichEigenpairs(solver, Eps.AllInInterval));
        Check(Eps.EPSSetInterval(solver, low, high));
        Check(Eps.EPSSetTolerances(solver, 1e-12, Sys.Default));
        Check(Eps.EPSSetFromOptions(solver));
    }
}
