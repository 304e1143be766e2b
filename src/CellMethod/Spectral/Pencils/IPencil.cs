namespace KiteVerify.CellMethod.Spectral;

/// <summary>One form A x = λ M x of the eigenproblem. Spans hold this rank's unknowns; calls are collective.</summary>
internal interface IPencil : IDisposable
{
    /// <summary>The number of eigenvalues. The kernel of the vector form is not among them.</summary>
    int Dimension { get; }

    /// <summary>How many of them the topology makes zero.</summary>
    int ZeroModes { get; }

    SpectralScale Scale { get; }

    MassProduct Mass { get; }

    /// <summary>y = A x, by assembled matrices. Shift-invert iterations never need it.</summary>
    void ApplyStiffness(ReadOnlySpan<double> x, Span<double> y);

    /// <summary>The number of eigenvalues below a bound, by inertia. NaN if the factorization breaks down there.</summary>
    double CountBelow(double bound);

    /// <summary>Null if the shift is too near a singularity to solve with.</summary>
    IShiftInverse? Invert(double shift);
}

/// <summary>(A − θ M)⁻¹ for one shift θ. In the vector form it maps the kernel to zero.</summary>
internal interface IShiftInverse : IDisposable
{
    double Shift { get; }

    /// <summary>The backend's part of it.</summary>
    ISparseFactor Factor { get; }

    void Solve(ReadOnlySpan<double> rightSide, Span<double> solution);

    /// <summary>What (A − θ M)⁻¹ M multiplies an eigenvector by: about 1 / (λ − θ).</summary>
    double Gain(double eigenvalue);

    /// <summary>One step of inverse iteration on each vector. Returns the results' Rayleigh quotients, taken as sums of squares.</summary>
    double[] Iterate(IReadOnlyList<double[]> vectors, double[][] results);
}
