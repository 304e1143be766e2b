using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Bases;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.Tests.Property.Output;

/// <summary>
/// Fields fitted cell by cell to a function of the cell and the position, exactly if the spaces hold it.
/// </summary>
internal sealed class ProjectedFields(IDiscretization discretization, Func<int, Point, FieldValue> function)
    : ICellFields
{
    private readonly Point[] points =
        Quadrature.OnCorner(discretization.Element.Shape, discretization.Element.Order + 1).Points;
    private readonly Dictionary<FieldKind, Matrix<double>> fits = [];

    public IDiscretization Discretization => discretization;

    public void Read(FieldKind field, int cell, Span<double> coefficients)
    {
        var samples = new List<double>();
        for (int corner = 0; corner < discretization.Element.Shape.Corners; corner++)
        {
            foreach (Point xi in points)
            {
                var (position, jacobian) = discretization.System.Mesh.Map(new(cell, corner, xi));
                FieldValue value = function(cell, position);
                Point covariant = jacobian.Transposed() * value.Electric;
                samples.AddRange(field == FieldKind.Magnetic ? [value.Scalar] : [covariant.X, covariant.Y]);
            }
        }

        if (!fits.TryGetValue(field, out Matrix<double> fit))
        {
            fit = fits[field] = LeastSquares(discretization.Element.Space(field));
        }

        (fit * Vector<double>.Build.DenseOfEnumerable(samples)).AsArray().CopyTo(coefficients);
    }

    private Matrix<double> LeastSquares(IReferenceSpace space)
    {
        CellShape shape = discretization.Element.Shape;
        var table = new SpaceTable(space, shape, points);
        int rows = points.Length * space.Components;
        var values = Matrix<double>.Build.Dense(shape.Corners * rows, space.Size, (row, column) =>
        {
            var (first, count) = space.Support(row / rows);
            return column >= first && column < first + count ? table[row / rows][row % rows, column - first] : 0;
        });
        return values.TransposeThisAndMultiply(values).Cholesky().Solve(values.Transpose());
    }
}
