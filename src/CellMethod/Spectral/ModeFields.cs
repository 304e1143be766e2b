using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Spectral.Filtered;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// Both fields of the modes of one discretization. In time a mode is f cos ωt and u sin ωt, or Re (f, iu) exp(−iωt),
/// with u = M_ε⁻¹ Cᴴ f / ω and f = M_μ⁻¹ C u / ω. A zero mode has no vector field. Calls are collective.
/// </summary>
internal sealed class ModeFields(IDiscretization discretization, Backend backend) : IDisposable
{
    private readonly AssembledOperators real = new(discretization, backend);
    private readonly AssembledOperators<Complex> complex = new(discretization, backend);
    private CurlCurl? solid;

    /// <summary>A mode of a system without phases.</summary>
    public ICellFields Of(FieldKind form, double eigenvalue, double[] vector)
    {
        if (discretization.System.Mesh.Dimension == 3)
        {
            return (solid ??= CurlCurl.Create(discretization, backend)).Mode(eigenvalue, vector);
        }

        var (electric, magnetic) = Both(real, form, eigenvalue, vector);
        return CellFields.FromUnknowns(discretization, backend.Communicator, electric, magnetic);
    }

    /// <summary>The real part of f and u, and where the system has phases the imaginary one.</summary>
    /// <param name="vector">As <see cref="Eigensolver"/> gives it.</param>
    public (ICellFields Real, ICellFields? Imaginary) Parts(FieldKind form, double eigenvalue, double[] vector)
    {
        if (!discretization.System.HasPhases)
        {
            return (Of(form, eigenvalue, vector), null);
        }

        var (electric, magnetic) =
            Both(complex, form, eigenvalue, Scalars.FromParts<Complex>(vector.AsSpan()).ToArray());
        return CellFields.FromUnknowns(discretization, backend.Communicator, electric, magnetic);
    }

    public void Dispose()
    {
        real.Dispose();
        complex.Dispose();
        solid?.Dispose();
    }

    private static (T[] Electric, T[] Magnetic) Both<T>(
        AssembledOperators<T> operators, FieldKind form, double eigenvalue, T[] vector)
        where T : unmanaged, INumberBase<T>
    {
        T[] other = operators.Derivative(form, vector);
        VectorMath.Scale(other.AsSpan(), eigenvalue > 0 ? 1 / Math.Sqrt(eigenvalue) : 0);
        return form == FieldKind.Magnetic ? (other, vector) : (vector, other);
    }
}
