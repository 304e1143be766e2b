using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Fields;

/// <summary>
/// The linear map from a cell's coefficients to one field's Cartesian components at a fixed point, times a weight. It
/// evaluates the basis functions once, so that <see cref="FieldSampler"/> needs only dot products afterwards.
/// </summary>
internal abstract class PointValue
{
    public static PointValue Of(IDiscretization discretization, FieldKind field, CornerPoint at, double weight = 1)
    {
        IReferenceSpace space = discretization.Element.Space(field);
        Matrix3 inverse = weight * discretization.System.Mesh.Map(at).Jacobian.Inverse();
        return space is NodalSpace nodal ? new Nodal(nodal, at, inverse) : new Dense(space, at, inverse);
    }

    /// <summary>Returns the weighted field at the point, from the coefficients of the whole cell.</summary>
    public abstract Point From(ReadOnlySpan<double> coefficients);

    /// <summary>The general form, which keeps one row of factors for each Cartesian component.</summary>
    private sealed class Dense : PointValue
    {
        private readonly IReferenceSpace space;
        private readonly int first;
        private readonly DenseMatrix rows;

        public Dense(IReferenceSpace space, CornerPoint at, Matrix3 inverse)
        {
            this.space = space;
            var support = space.Support(at.Corner);
            first = support.First;
            var covariant = new DenseMatrix(space.Components, support.Count);
            space.Evaluate(at.Corner, at.Xi, covariant.Values);

            // A field is A⁻ᵀ times its covariant components, where A is the Jacobian.
            DenseMatrix toCartesian = DenseMatrix.Create(
                space.Components, space.Components, (row, column) => inverse[space.Axis(column), space.Axis(row)]);
            rows = toCartesian * covariant;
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

    /// <summary>
    /// The form for tetrahedra. The three components share their Lagrange polynomials, so it keeps only a ninth of the
    /// numbers of the general form.
    /// </summary>
    private sealed class Nodal : PointValue
    {
        private readonly int first;
        private readonly double[] lagrange;
        private readonly Matrix3 toCartesian;

        public Nodal(NodalSpace space, CornerPoint at, Matrix3 inverse)
        {
            first = space.Support(at.Corner).First;
            lagrange = new double[space.NodeCount];
            toCartesian = (space.Interpolation(at.Xi, lagrange) * inverse).Transposed();
        }

        public override Point From(ReadOnlySpan<double> coefficients) => toCartesian * new Point(
            VectorMath.Dot(lagrange, coefficients[first..]),
            VectorMath.Dot(lagrange, coefficients[(first + lagrange.Length)..]),
            VectorMath.Dot(lagrange, coefficients[(first + 2 * lagrange.Length)..]));
    }
}
