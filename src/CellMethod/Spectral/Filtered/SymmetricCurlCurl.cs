using KiteVerify.Algebra.Krylov;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>B in coordinates that are orthonormal in the mass. Calls are collective.</summary>
internal sealed class SymmetricCurlCurl : IDisposable
{
    /// <summary>A filter grows without bound beyond its range, so λ_max gets a time step's margin.</summary>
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

    /// <summary>No eigenvalue lies above it.</summary>
    public double Highest { get; }

    /// <summary>x becomes B x.</summary>
    public void Apply(Span<double> x)
    {
        Root.ToUnknowns(x);
        curlCurl.Apply(x);
        Root.FromUnknowns(x);
    }

    /// <summary>x becomes r(B) x.</summary>
    public void Apply(ChebyshevFilter filter, Span<double> x)
    {
        Root.ToUnknowns(x);
        curlCurl.Advance(x, filter.Steps);
        Root.FromUnknowns(x);
    }

    public void Dispose() => curlCurl.Dispose();
}
