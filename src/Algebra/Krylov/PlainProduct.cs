namespace KiteVerify.Algebra.Krylov;

/// <summary>The identity as a mass, for vectors in orthonormal coordinates.</summary>
internal sealed class PlainProduct(IndexRange range) : IOperator
{
    public IndexRange Rows => range;

    public IndexRange Columns => range;

    public static MassProduct<double> Of(IndexRange range, ICommunicator communicator) =>
        new(new PlainProduct(range), communicator);

    public void Apply(ReadOnlySpan<double> x, Span<double> y) => x.CopyTo(y);

    public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y) => x.CopyTo(y);

    public void Dispose()
    {
    }
}
