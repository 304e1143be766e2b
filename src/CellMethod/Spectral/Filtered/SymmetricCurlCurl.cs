using KiteVerify.Algebra.Krylov;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// The operator B of <see cref="CurlCurl"/>, the discrete curl curl of the magnetic field f, in the coordinates x = Lᵀ
/// f, where L Lᵀ is the mass of f. There B is symmetric in the plain dot product, which the Krylov methods of
/// <see cref="FilteredSearch"/> use. Every MPI rank must make each call.
/// </summary>
internal sealed class SymmetricCurlCurl : IDisposable
{
    /// <summary>
    /// A polynomial filter grows without bound beyond its range. So the estimate of the largest eigenvalue is raised by
    /// this factor, the same margin that a time step has.
    /// </summary>
    private const double Margin = 1.04;

    private readonly CurlCurl curlCurl;

    public SymmetricCurlCurl(IDiscretization discretization, Backend backend)
    {
        Root = new(discretization.AssembleMass(FieldKind.Magnetic));
        Product = PlainProduct.Of(
            discretization.Dofs(FieldKind.Magnetic).Range, backend.Communicator, backend.Threads);
        curlCurl = CurlCurl.Create(discretization, backend);
        Highest = Margin * curlCurl.EstimateHighest();
    }

    public MassRoot Root { get; }

    public MassProduct<double> Product { get; }

    /// <summary>An upper bound of the eigenvalues of B.</summary>
    public double Highest { get; }

    /// <summary>Overwrites x with B x.</summary>
    public void Apply(Span<double> x)
    {
        Root.ToUnknowns(x);
        curlCurl.Apply(x);
        Root.FromUnknowns(x);
    }

    /// <summary>Overwrites x with r(B) x, for the filter's polynomial r.</summary>
    public void Apply(ChebyshevFilter filter, Span<double> x)
    {
        Root.ToUnknowns(x);
        curlCurl.Advance(x, filter.Steps);
        Root.FromUnknowns(x);
    }

    public void Dispose() => curlCurl.Dispose();
}
