namespace KiteVerify.CellMethod.Spectral;

/// <summary>A Krylov method. It only proposes vectors: <see cref="SpectrumSearch"/> checks them and proves the count.</summary>
internal interface IEigenIteration
{
    /// <summary>The relative residual that the last run aimed at.</summary>
    double Tolerance { get; }

    /// <summary>
    /// Unit eigenvectors nearest the shift and orthogonal to the <paramref name="locked"/> ones: about <paramref name="count"/>, or
    /// as many as converged. Runs with different seeds start from different vectors. Collective.
    /// </summary>
    List<double[]> Run(IPencil pencil, IShiftInverse inverse, IReadOnlyList<double[]> locked, int count, int seed);
}
