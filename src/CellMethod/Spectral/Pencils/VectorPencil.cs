using System.Numerics;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The vector form of the plane eigenproblem, Cᵀ M_μ⁻¹ C u = λ M_ε u, with the discrete curl C and the masses M. Its
/// large kernel, the curl-free fields, is left out.
/// It solves with the scalar form, whose matrix is A = C M_ε⁻¹ Cᵀ. At a shift θ its inverse is M_ε⁻¹ Cᵀ (A − θ M_μ)⁻¹
/// M_μ (A + σ M_μ)⁻¹ C M_ε⁻¹, where σ lies far below the first nonzero eigenvalue. That multiplies a mode by
/// λ / ((λ + σ)(λ − θ)) and the kernel by 0.
/// </summary>
internal sealed class VectorPencil<T>(ScalarPencil<T> scalar, AssembledOperators<T> operators) : IPencil<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The inverse (A + σ M_μ)⁻¹, which all shifts share.</summary>
    private IShiftInverse<T>? projection;

    public int Dimension => scalar.Dimension - scalar.ZeroModes;

    public int ZeroModes => 0;

    public SpectralScale Scale => scalar.Scale;

    public MassProduct<T> Mass { get; } =
        new(operators.Mass(FieldKind.Electric), scalar.Mass.Communicator, scalar.Mass.Threads);

    public void ApplyStiffness(ReadOnlySpan<T> x, Span<T> y) => operators.ApplyStiffness(FieldKind.Electric, x, y);

    public double CountBelow(double bound) => Math.Max(0, scalar.CountBelow(bound) - scalar.ZeroModes);

    public IShiftInverse<T>? Invert(double shift)
    {
        // The scalar form's zero modes are hidden from the search, so the shift keeps away from them here.
        projection ??= InvertNearZero();
        return scalar.Invert(Math.Abs(shift) < -projection.Shift ? projection.Shift : shift) is { } shifted
            ? new Inverse(Mass, scalar.Mass, operators, shifted, projection)
            : null;
    }

    public void Dispose() => projection?.Dispose();

    /// <summary>Chooses σ as a hundredth of a bound below which the count finds no mode, and factors there.</summary>
    private IShiftInverse<T> InvertNearZero()
    {
        double gap = Scale.Lowest / 3;
        for (int attempt = 0; attempt < 12 && CountBelow(gap) != 0; attempt++)
        {
            gap /= 10;
        }

        return scalar.Invert(-gap / 100)
            ?? throw new ComputationException(
                "The vector form cannot tell its lowest mode from its kernel in double precision. "
                + "Use the scalar form.");
    }

    private sealed class Inverse(
        MassProduct<T> mass, MassProduct<T> scalarMass, AssembledOperators<T> operators,
            IShiftInverse<T> shifted, IShiftInverse<T> projection)
        : IShiftInverse<T>
    {
        public double Shift => shifted.Shift;

        public ISparseFactor<T> Factor => shifted.Factor;

        public double Gain(double eigenvalue) => eigenvalue * projection.Gain(eigenvalue) * shifted.Gain(eigenvalue);

        public void Solve(ReadOnlySpan<T> rightSide, Span<T> solution)
        {
            T[] curl =
                operators.ApplyCurl(FieldKind.Electric, operators.ApplyInverseMass(FieldKind.Electric, rightSide));
            T[] potential = new T[curl.Length];
            projection.Solve(curl, potential);
            shifted.Solve(scalarMass.Times(potential), potential);
            operators.Derivative(FieldKind.Magnetic, potential).CopyTo(solution);
        }

        public double[] Iterate(IReadOnlyList<T[]> vectors, T[][] results)
        {
            return [.. vectors.Zip(results, IterateOne)];

            // One step of inverse iteration writes the next vector and returns its Rayleigh quotient.
            double IterateOne(T[] vector, T[] next)
            {
                Solve(mass.Times(vector), next);
                T[] curl = operators.Derivative(FieldKind.Electric, next);
                return scalarMass.Dot(curl, curl) / mass.Dot(next, next);
            }
        }

        public void Dispose() => shifted.Dispose();
    }
}
