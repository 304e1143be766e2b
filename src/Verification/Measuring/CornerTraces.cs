using KiteVerify.CellMethod.Bases;

namespace KiteVerify.Verification.Measuring;

/// <summary>
/// Evaluates the trace of a field at the same reference point of every corner, for the checks of continuity and of the
/// curl. A corner is the part of a cell at one vertex. The trace of a scalar is its value. The trace of a vector u is
/// u·d, where d is the vector along a given segment.
/// </summary>
internal static class CornerTraces
{
    /// <summary>
    /// Returns the traces on side 0 or 1 of each corner of a plane mesh. If <c>dual</c> is true, the sides are the two
    /// inside the cell, which join its centre to the midpoints of edges. The cell's own field is continuous across
    /// these. Otherwise they are the two half-edges from the vertex, across which the other field is continuous. The
    /// point lies at the fraction <c>along</c> of the way from the centre or the vertex to the edge's midpoint.
    /// </summary>
    public static double[] Of(ICellFields fields, FieldKind field, bool dual, int side, double along)
    {
        Point start = dual ? fields.Discretization.Element.Shape.Centre : default;
        Point span = CellShape.OnSide(side, 0.5) - start;
        return Of(fields, field, start + along * span, field == FieldKind.Magnetic ? Point.Along(2) : span);
    }

    /// <summary>
    /// Returns the traces at the point <c>xi</c> along the segment <c>span</c>. Both are given in the corner's
    /// reference coordinates.
    /// </summary>
    public static double[] Of(ICellFields fields, FieldKind field, Point xi, Point span) =>
    [
        .. new FieldQuadrature(fields.Discretization, new Quadrature([xi], [1])).Sample(fields)
            .Select(sample => sample.Value[field].Dot(sample.Node.Jacobian * span)),
    ];
}
