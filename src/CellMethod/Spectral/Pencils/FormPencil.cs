using System.Numerics;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Sparse;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Builds the pencil (the matrices of A x = λ M x) for one form of the plane eigenproblem, and owns all that it needs
/// on one backend. The scalar form solves for the magnetic field and the vector form for the electric field. Every MPI
/// rank must make each call.
/// </summary>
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

    /// <summary>The backend's own eigenvalue iteration, or null if it has none.</summary>
    public IEigenIteration<T>? Iteration { get; }

    /// <summary>Finds all eigenpairs in one slice, an interval of the spectrum whose count is known.</summary>
    public SlicePairs<T> Search(Slice slice) => new SpectrumSearch<T>(Pencil, Iteration).Within(slice);

    public void Dispose()
    {
        vector?.Dispose();
        scalar.Dispose();
        operators.Dispose();
    }
}
