using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Filtered;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// The entry point for the eigenproblems of closed, lossless systems, whose eigenvalues are λ = ω². In the plane it
/// builds the pencil (the pair of matrices in A x = λ M x) of a discretization, and searches it by shift and invert
/// with the backend's factorization.
/// </summary>
/// <remarks>Tetrahedra are too dense to factor, so they are handed to <see cref="FilteredSearch"/>.</remarks>
internal static class Eigensolver
{
    /// <summary>
    /// Returns the requested eigenpairs, or throws. In the plane it proves that none is missing. Every MPI rank must
    /// call this.
    /// </summary>
    /// <remarks>Where the system has Bloch phases, the vectors hold (Re, Im) pairs.</remarks>
    public static EigenSolution<double> Solve(IDiscretization discretization, EigenRequest request, Backend backend)
    {
        if (!discretization.System.IsLossless)
        {
            throw new InputException(
                "An eigenproblem takes neither conductivity nor absorbing walls. "
                + "Search for such resonances with --frequency.");
        }

        Validate(request, discretization);
        if (!ProvesCount(discretization))
        {
            return FilteredSearch.Solve(discretization, request, backend);
        }

        if (!discretization.System.HasPhases)
        {
            return Search<double>(discretization, request, backend);
        }

        var (values, residuals, vectors) = Search<Complex>(discretization, request, backend);
        return new(values, residuals, Array.ConvertAll(vectors, vector => Scalars.Parts(vector.AsSpan()).ToArray()));
    }

    /// <summary>
    /// Tells whether the search counts the eigenvalues by inertia, and so proves that none is missing.
    /// </summary>
    public static bool ProvesCount(IDiscretization discretization) => discretization.System.Mesh.Dimension == 2;

    /// <summary>
    /// Refuses a request that cannot be met, at little cost. Returns the number of eigenvalues to look for, which is 0
    /// for an interval.
    /// </summary>
    public static int Validate(EigenRequest request, IDiscretization discretization)
    {
        int hidden = request.Form == FieldKind.Electric ? SpectralScale.Of(discretization.System).ZeroModes : 0;
        long available = discretization.Unknowns(FieldKind.Magnetic) - hidden;
        bool exact = ProvesCount(discretization);
        available = exact ? available : Math.Min(available, discretization.Unknowns(FieldKind.Electric));
        string bound = exact ? "only" : "at most";
        const string Remedy = "Lower the count, or raise the order.";
        FormattableString? fault = request switch
        {
            _ when request.CountAsked is < 1 and int count =>
                $"The count of eigenvalues must be at least 1, not {count}.",
            _ when request.CountAsked is int count && (request.FewerWillDo ? 1 : count) > available =>
                $"{count} eigenvalues were asked for, but this problem has {bound} {available}. {Remedy}",
            NearestEigenvalues { Target: var target } when !double.IsFinite(target) =>
                $"The value to search near must be finite, not {target}.",
            EigenvaluesInInterval(var low, var high) when !(double.IsFinite(low) && double.IsFinite(high)
                && low <= high) =>
                $"An interval of eigenvalues needs finite ends, the lower one first, not {low} and {high}.",
            _ => (FormattableString?)null,
        };
        if (fault is not null)
        {
            throw new InputException(FormattableString.Invariant(fault));
        }

        if (!exact)
        {
            FilteredCost.RequireTime(discretization, request);
        }

        return (int)Math.Min(request.CountAsked ?? 0, available);
    }

    private static EigenSolution<T> Search<T>(IDiscretization discretization, EigenRequest request, Backend backend)
        where T : unmanaged, INumberBase<T>
    {
        using var form = new FormPencil<T>(discretization, request.Form, backend);
        return SpectrumSearch.Solve(
            form.Pencil, request, form.Iteration, new SharedSlices<T>(discretization, request.Form, backend).Search);
    }
}
