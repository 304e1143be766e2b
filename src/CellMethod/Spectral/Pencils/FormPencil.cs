using System.Numerics;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Sparse;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>The pencil of one form on one backend, with all that it rests on. Collective.</summary>
internal sealed class FormPencil<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private readonly AssembledOperators<T> operators;
    private readonly ScalarPencil<T> scalar;
    private readonly VectorPencil<T>? vector;

    public FormPencil(IDiscretization discretization, FieldKind form, Backend backend)
    {
        Iteration = backend.IterationFor<T>();
        operators = new(discretization, backend);
        scalar = new(discretization, backend, operators);
        vector = form == FieldKind.Electric ? new(scalar, operators) : null;
    }

    public IPencil<T> Pencil => (IPencil<T>?)vector ?? scalar;

    /// <summary>The backend's own, if it has one.</summary>
    public IEigenIteration<T>? Iteration { get; }

    public SlicePairs<T> Search(Slice slice) => new SpectrumSearch<T>(Pencil, Iteration).Within(slice);

    public void Dispose()
    {
        vector?.Dispose();
        scalar.Dispose();
        operators.Dispose();
    }
}
