using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// An independent leapfrog scheme against which the time stepper is checked. It solves M_ε u′ + D_ε u = Cᵀ f and M_μ f′
/// + D_μ f = −C u on a backend's assembled matrices. Here u and f are the electric and magnetic unknowns, M the masses,
/// D the losses and C the curl. It shares nothing with the stepper, and knows neither sources nor the PML.
/// </summary>
internal static class PlainLeapfrog
{
    /// <summary>
    /// Advances this MPI rank's unknowns u and f in place, and returns the final energy of the whole mesh. Every MPI
    /// rank must call this.
    /// </summary>
    public static double Run(
        IDiscretization discretization, Backend backend, double step, int steps, double[] u, double[] f)
    {
        using var operators = new AssembledOperators(discretization, backend);
        using IOperator vector = backend.CreateMatrix(discretization.AssembleInverseMass(FieldKind.Electric, step / 2));
        using IOperator scalar = backend.CreateMatrix(discretization.AssembleInverseMass(FieldKind.Magnetic, step / 2));
        bool lossless = discretization.System.IsLossless;

        // The field f lives at half steps, so the run begins and ends with half an update of f.
        Advance(FieldKind.Magnetic, 0.5);
        for (int index = 1; index <= steps; index++)
        {
            Advance(FieldKind.Electric, 1);
            Advance(FieldKind.Magnetic, index < steps ? 1 : 0.5);
        }

        return backend.Communicator.Sum(VectorMath.Dot(u, operators.ApplyMass(FieldKind.Electric, u))
            + VectorMath.Dot(f, operators.ApplyMass(FieldKind.Magnetic, f))) / 2;

        // The losses follow the trapezoidal rule. In a step τ the field x gains τ N (load − D x), where the load is the
        // curl of the other field and N = (M + τD/2)⁻¹. D itself is not needed, because −τ N D = 2 (N M − 1).
        void Advance(FieldKind field, double share)
        {
            var (x, other, inverse, sign) = field == FieldKind.Electric ? (u, f, vector, 1) : (f, u, scalar, -1);
            double[] load = operators.ApplyCurl(AssembledOperators.Other(field), other);
            VectorMath.Scale(load, sign * step);
            if (!lossless)
            {
                VectorMath.AddScaled(load, 2, operators.ApplyMass(field, x));
                VectorMath.Scale(x, 1 - 2 * share);
            }

            VectorMath.AddScaled(x, share, inverse.Times(load));
        }
    }
}
