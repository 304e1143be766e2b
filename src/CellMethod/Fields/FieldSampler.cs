using System.Runtime.InteropServices;

namespace KiteVerify.CellMethod;

/// <summary>Evaluates fields at fixed points, again and again, without allocating. Where fields jump it gives their mean.</summary>
internal sealed class FieldSampler
{
    private readonly Tap[] taps;
    private readonly double[] vector;
    private readonly double[] scalar;

    /// <param name="discretization">Of the fields to come.</param>
    /// <param name="points">For each point, the corners that hold it.</param>
    public FieldSampler(IDiscretization discretization, IReadOnlyList<CornerPoint[]> points)
    {
        Count = points.Count;
        vector = new double[discretization.Element.Vector.Size];
        scalar = new double[discretization.Element.Scalar.Size];
        taps = [.. points
            .SelectMany((places, point) => places
                .Where(at => discretization.Partition.Owns(at.Cell))
                .Select(at => Tap.Of(discretization, point, at, 1.0 / places.Length)))
            .OrderBy(tap => tap.Cell)];
    }

    public int Count { get; }

    /// <summary>The cells of this rank that are read: a stepper must watch them.</summary>
    public IEnumerable<int> Cells => taps.Select(tap => tap.Cell).Distinct();

    /// <summary>Collective.</summary>
    public void Sample(ICellFields fields, ICommunicator communicator, Span<FieldValue> values)
    {
        SampleShare(fields, values);
        communicator.Sum(MemoryMarshal.Cast<FieldValue, double>(values[..Count]));
    }

    /// <summary>This rank's share of each value. The shares of all ranks add up to it.</summary>
    public void SampleShare(ICellFields fields, Span<FieldValue> values)
    {
        values[..Count].Clear();
        int loaded = -1;
        foreach (Tap tap in taps)
        {
            if (tap.Cell != loaded)
            {
                loaded = tap.Cell;
                fields.Read(FieldKind.Vector, loaded, vector);
                fields.Read(FieldKind.Scalar, loaded, scalar);
            }

            var (x, y, f) = values[tap.Point];
            ReadOnlySpan<double> u = vector.AsSpan(tap.FirstVector);
            values[tap.Point] = new(x + VectorMath.Dot(tap.X, u), y + VectorMath.Dot(tap.Y, u), f + VectorMath.Dot(tap.Scalar, scalar.AsSpan(tap.FirstScalar)));
        }
    }

    private sealed record Tap(int Point, int Cell, int FirstVector, double[] X, double[] Y, int FirstScalar, double[] Scalar)
    {
        public static Tap Of(IDiscretization discretization, int point, CornerPoint at, double weight)
        {
            IElement element = discretization.Element;
            var (firstVector, vectors) = element.Vector.Support(at.Corner);
            var (firstScalar, scalars) = element.Scalar.Support(at.Corner);
            var covariant = new DenseMatrix(2, vectors);
            double[] scalar = new double[scalars];
            element.Vector.Evaluate(at.Corner, at.Xi, covariant.Values);
            element.Scalar.Evaluate(at.Corner, at.Xi, scalar);
            VectorMath.Scale(scalar, weight);
            Matrix2 inverse = weight * discretization.System.Mesh.Map(at).Jacobian.Inverse();
            DenseMatrix cartesian = DenseMatrix.Create(2, 2, (row, column) => inverse[column, row]) * covariant;
            return new(point, at.Cell, firstVector, cartesian.Row(0).ToArray(), cartesian.Row(1).ToArray(), firstScalar, scalar);
        }
    }
}
