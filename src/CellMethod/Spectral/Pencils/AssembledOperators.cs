using System.Numerics;
using KiteVerify.Algebra.Sparse;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The discrete curl C, the masses M_ε and M_μ, and their inverses, as sparse matrices of a backend. Each is assembled
/// when first used. The eigensolver applies them to the scalar (magnetic) field f and the vector (electric) field u.
/// Every MPI rank must make each call.
/// </summary>
internal class AssembledOperators<T>(IDiscretization discretization, Backend backend) : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private readonly IOperator<T>?[] masses = new IOperator<T>?[2];
    private readonly IOperator<T>?[] inverses = new IOperator<T>?[2];
    private IOperator<T>? curl;

    public IOperator<T> Curl =>
        curl ??= backend.CreateMatrix<T>(discretization.AssembleCurl(), discretization.AssembleImaginaryCurl());

    public static FieldKind Other(FieldKind field) =>
        field == FieldKind.Magnetic ? FieldKind.Electric : FieldKind.Magnetic;

    public IOperator<T> Mass(FieldKind field) =>
        masses[(int)field] ??= backend.CreateMatrix<T>(discretization.AssembleMass(field));

    public IOperator<T> InverseMass(FieldKind field) =>
        inverses[(int)field] ??= backend.CreateMatrix<T>(discretization.AssembleInverseMass(field));

    /// <summary>Returns Cᴴ f of a scalar field, or C u of a vector field.</summary>
    public T[] ApplyCurl(FieldKind field, ReadOnlySpan<T> x)
    {
        T[] y = new T[field == FieldKind.Magnetic ? Curl.Columns.Count : Curl.Rows.Count];
        if (field == FieldKind.Magnetic)
        {
            Curl.ApplyTransposed(x, y);
        }
        else
        {
            Curl.Apply(x, y);
        }

        return y;
    }

    public T[] ApplyMass(FieldKind field, ReadOnlySpan<T> x) => Product(Mass(field), x);

    public T[] ApplyInverseMass(FieldKind field, ReadOnlySpan<T> x) => Product(InverseMass(field), x);

    /// <summary>Returns M_ε⁻¹ Cᴴ f of a scalar field, or M_μ⁻¹ C u of a vector field.</summary>
    public T[] Derivative(FieldKind field, ReadOnlySpan<T> x) => ApplyInverseMass(Other(field), ApplyCurl(field, x));

    /// <summary>Sets y to C M_ε⁻¹ Cᴴ x for a scalar field, or to Cᴴ M_μ⁻¹ C x for a vector field.</summary>
    public void ApplyStiffness(FieldKind field, ReadOnlySpan<T> x, Span<T> y) =>
        ApplyCurl(Other(field), Derivative(field, x)).CopyTo(y);

    public void Dispose()
    {
        foreach (IOperator<T>? matrix in (IOperator<T>?[])[curl, .. masses, .. inverses])
        {
            matrix?.Dispose();
        }
    }

    private static T[] Product(IOperator<T> matrix, ReadOnlySpan<T> x)
    {
        T[] y = new T[matrix.Rows.Count];
        matrix.Apply(x, y);
        return y;
    }
}

/// <summary>The same operators with real entries, for a system without Bloch phases.</summary>
internal sealed class AssembledOperators(IDiscretization discretization, Backend backend)
    : AssembledOperators<double>(discretization, backend);
