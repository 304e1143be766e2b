using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Fields;

/// <summary>One field's Cartesian components at one point, times a weight, from its cell's coefficients.</summary>
internal abstract class PointValue
{
    public static PointValue Of(IDiscretization discretization, FieldKind field, CornerPoint at, double weight = 1)
    {
        IReferenceSpace space = discretization.Element.Space(field);
        Matrix3 inverse = weight * discretization.System.Mesh.Map(at).Jacobian.Inverse();
        return space is NodalSpace nodal ? new Nodal(nodal, at, inverse) : new Dense(space, at, inverse);
    }

    public abstract Point From(ReadOnlySpan<double> coefficients);

    private sealed class Dense : PointValue
    {
        private readonly IReferenceSpace space;
        private readonly int first;
        private readonly DenseMatrix rows;

        public Dense(IReferenceSpace space, CornerPoint at, Matrix3 inverse)
        {
            (this.space, (first, int count)) = (space, space.Support(at.Corner));
            var covariant = new DenseMatrix(space.Components, count);
            space.Evaluate(at.Corner, at.Xi, covariant.Values);
            rows = DenseMatrix.Create(
                space.Components, space.Components, (row, column) => inverse[space.Axis(column), space.Axis(row)])
                * covariant;
        }

        public override Point From(ReadOnlySpan<double> coefficients)
        {
            Point value = default;
            for (int row = 0; row < rows.Rows; row++)
            {
                value += Point.Along(space.Axis(row), VectorMath.Dot(rows.Row(row), coefficients[first..]));
            }

            return value;
        }
    }

    // The three components share their polynomials, so it keeps a ninth of the dense rows.
    private sealed class Nodal : PointValue
    {
        private readonly int first;
        private readonly double[] lagrange;
        private readonly Matrix3 toCartesian;

        public Nodal(NodalSpace space, CornerPoint at, Matrix3 inverse)
        {
            (first, lagrange) = (space.Support(at.Corner).First, new double[space.NodeCount]);
            toCartesian = (space.Interpolation(at.Xi, lagrange) * inverse).Transposed();
        }

        public override Point From(ReadOnlySpan<double> coefficients) => toCartesian * new Point(
            VectorMath.Dot(lagrange, coefficients[first..]),
            VectorMath.Dot(lagrange, coefficients[(first + lagrange.Length)..]),
            VectorMath.Dot(lagrange, coefficients[(first + 2 * lagrange.Length)..]));
    }
}
