using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Spectral.Filtered;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// Turns an eigenvector, which holds only one field, into both fields of the mode: the electric field u and the
/// magnetic field f. They are related by u = M_ε⁻¹ Cᴴ f / ω and f = M_μ⁻¹ C u / ω, with the masses M, the discrete curl
/// C and the eigenvalue ω². A mode with ω = 0 has no u.
/// In time the mode is f cos ωt and u sin ωt, or Re (f, iu) exp(−iωt). Every MPI rank must make each call.
/// </summary>
internal sealed class ModeFields(IDiscretization discretization, Backend backend) : IDisposable
{
    private readonly AssembledOperators real = new(discretization, backend);
    private readonly AssembledOperators<Complex> complex = new(discretization, backend);
    private CurlCurl? solid;

    /// <summary>Returns the fields of a mode of a system without Bloch phases.</summary>
    /// <param name="form">The field that the eigenvector holds. On tetrahedra it always holds f.</param>
    public ICellFields Of(FieldKind form, double eigenvalue, double[] vector)
    {
        if (discretization.System.Mesh.Dimension == 3)
        {
            solid ??= CurlCurl.Create(discretization, backend);
            return solid.Mode(eigenvalue, vector);
        }

        var (electric, magnetic) = Both(real, form, eigenvalue, vector);
        return CellFields.FromUnknowns(discretization, backend.Communicator, electric, magnetic);
    }

    /// <summary>Returns the real part of f and u, and their imaginary part if the system has Bloch phases.</summary>
    /// <param name="vector">The eigenvector as <see cref="Eigensolver"/> returns it.</param>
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
