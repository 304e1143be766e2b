using System.Numerics;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// A generalized eigenproblem (a "pencil") A x = λ M x as the eigenvalue search sees it. The stiffness A and the mass M
/// are Hermitian, and λ ≥ 0. Spans hold this MPI rank's unknowns, and every rank must make the same calls.
/// </summary>
internal interface IPencil<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    /// <summary>
    /// The number of eigenvalues. If the problem is posed for the vector field, the kernel of its curl is not counted.
    /// </summary>
    int Dimension { get; }

    /// <summary>The number of eigenvalues that the topology of the domain makes zero.</summary>
    int ZeroModes { get; }

    SpectralScale Scale { get; }

    MassProduct<T> Mass { get; }

    /// <summary>Computes y = A x with assembled matrices. Shift-invert iterations never need this.</summary>
    void ApplyStiffness(ReadOnlySpan<T> x, Span<T> y);

    /// <summary>
    /// Returns the number of eigenvalues below a bound, from the signs of the pivots of a factorization (Sylvester's
    /// law of inertia). Returns NaN if the factorization breaks down there.
    /// </summary>
    double CountBelow(double bound);

    /// <summary>
    /// Factors A − θ M at the shift θ. Returns null if that matrix is too nearly singular to solve with.
    /// </summary>
    IShiftInverse<T>? Invert(double shift);
}

/// <summary>
/// The inverse (A − θ M)⁻¹ for one shift θ. If the problem is posed for the vector field, it maps the kernel of the
/// curl to zero.
/// </summary>
internal interface IShiftInverse<T> : IDisposable
{
    double Shift { get; }

    /// <summary>The backend's sparse factorization that this inverse uses.</summary>
    ISparseFactor<T> Factor { get; }

    void Solve(ReadOnlySpan<T> rightSide, Span<T> solution);

    /// <summary>
    /// Returns the factor by which (A − θ M)⁻¹ M multiplies an eigenvector with this eigenvalue λ. It is about
    /// 1 / (λ − θ).
    /// </summary>
    double Gain(double eigenvalue);

    /// <summary>
    /// Takes one step of inverse iteration from each vector into <paramref name="results"/>. Returns the results'
    /// Rayleigh quotients, which are computed as sums of squares.
    /// </summary>
    double[] Iterate(IReadOnlyList<T[]> vectors, T[][] results);
}
