using KiteVerify.CellMethod.Bases;

namespace KiteVerify.Verification.Measuring;

/// <summary>One field's trace at one point of every corner. For a vector it is u·d, where d spans a segment.</summary>
internal static class CornerTraces
{
    /// <summary>
    /// In the plane, on the two sides across which the field is continuous: the dual ones for the cell's field,
    /// and else those on edges. Each is followed from its outer end, the vertex or the centre, for a share
    /// <paramref name="along"/> of its length.
    /// </summary>
    public static double[] Of(ICellFields fields, FieldKind field, bool dual, int side, double along)
    {
        Point start = dual ? fields.Discretization.Element.Shape.Centre : default,
            span = CellShape.OnSide(side, 0.5) - start;
        return Of(fields, field, start + along * span, field == FieldKind.Magnetic ? Point.Along(2) : span);
    }

    /// <summary>The point and the segment are in the corner's coordinates.</summary>
    public static double[] Of(ICellFields fields, FieldKind field, Point xi, Point span) =>
    [
        .. new FieldQuadrature(fields.Discretization, new Quadrature([xi], [1])).Sample(fields)
            .Select(sample => sample.Value[field].Dot(sample.Node.Jacobian * span)),
    ];
}
