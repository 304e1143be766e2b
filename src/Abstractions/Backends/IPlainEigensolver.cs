namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// An eigensolver that needs nothing but assembled matrices, and counts the eigenvalues itself. It shares no code with
/// the project's own eigenvalue search, so the checks use it as an independent witness.
/// </summary>
internal interface IPlainEigensolver
{
    /// <summary>
    /// Returns every eigenpair of C W Cᵀ x = λ M x with λ between <paramref name="low"/> and <paramref name="high"/>,
    /// with this rank's part of x. Here C is the discrete curl, W an inverse mass matrix and M a mass matrix. Neither
    /// end may be an eigenvalue. Every MPI rank must call this.
    /// </summary>
    /// <param name="unit">An estimate of the lowest eigenvalue that is not zero.</param>
    List<(double Value, double[] Vector)> Between(
        SparseRows c, SparseRows w, SparseRows m, double low, double high, double unit);
}
