using System.Numerics;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.Algebra.Search;

/// <summary>A x = λ M x, Hermitian, with λ ≥ 0. Spans hold this rank's unknowns; calls are collective.</summary>
internal interface IPencil<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The number of eigenvalues. The kernel of the vector form is not among them.</summary>
    int Dimension { get; }

    /// <summary>How many of them the topology makes zero.</summary>
    int ZeroModes { get; }

    SpectralScale Scale { get; }

    MassProduct<T> Mass { get; }

    /// <summary>y = A x, by assembled matrices. Shift-invert iterations never need it.</summary>
    void ApplyStiffness(ReadOnlySpan<T> x, Span<T> y);

    /// <summary>
    /// The number of eigenvalues below a bound, by inertia. NaN if the factorization breaks down there.
    /// </summary>
    double CountBelow(double bound);

    /// <summary>Null if the shift is too near a singularity to solve with.</summary>
    IShiftInverse<T>? Invert(double shift);
}

/// <summary>(A − θ M)⁻¹ for one shift θ. In the vector form it maps the kernel to zero.</summary>
internal interface IShiftInverse<T> : IDisposable
{
    double Shift { get; }

    /// <summary>The backend's part of it.</summary>
    ISparseFactor<T> Factor { get; }

    void Solve(ReadOnlySpan<T> rightSide, Span<T> solution);

    /// <summary>What (A − θ M)⁻¹ M multiplies an eigenvector by: about 1 / (λ − θ).</summary>
    double Gain(double eigenvalue);

    /// <summary>
    /// One step of inverse iteration on each vector. Returns the results' Rayleigh quotients, taken as sums of squares.
    /// </summary>
    double[] Iterate(IReadOnlyList<T[]> vectors, T[][] results);
}
