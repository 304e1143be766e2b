namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// The identity matrix in the role of a mass matrix. With it, <see cref="MassProduct{T}"/> serves vectors whose
/// coordinates are orthonormal already.
/// </summary>
internal sealed class PlainProduct(IndexRange range) : IRowOperator<double>
{
    public IndexRange Rows => range;

    public IndexRange Columns => range;

    /// <summary>Returns the Euclidean inner product for vectors of which this MPI rank holds the given range.</summary>
    public static MassProduct<double> Of(IndexRange range, ICommunicator communicator, IThreadTeam threads) =>
        new(new PlainProduct(range), communicator, threads);

    public void Apply(ReadOnlySpan<double> x, Span<double> y) => x.CopyTo(y);

    public void Apply(ReadOnlySpan<double> x, int firstRow, Span<double> rows) =>
        x.Slice(firstRow, rows.Length).CopyTo(rows);

    public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y) => x.CopyTo(y);

    public void Dispose()
    {
    }
}
