using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Pml;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// One quadrature point of a source. It adds (Weight × value) · φ_i to entry i of its cell's load (right-hand side),
/// where φ_i are the cell's basis functions and the value is the source's at <c>Position</c>.
/// </summary>
/// <param name="Corner">The corner, the part of the cell at one vertex, in which the point lies.</param>
/// <param name="Table">The values of the basis functions at some points.</param>
/// <param name="Index">The number of this point in the table.</param>
/// <param name="Weight">The quadrature weight, with the sign and the geometric factors.</param>
internal readonly record struct SourcePoint(int Corner, SpaceTable Table, int Index, Point Position, Matrix3 Weight)
{
    public void AddTo(Span<double> load, FieldKind valueField, FieldValue value, double factor) =>
        Table.AddTested(Corner, Index, factor * (Weight * value[valueField]), load);
}

/// <summary>
/// The quadrature of one source's load (right-hand side), cell by cell, for time stepping and for the frequency domain.
/// The load is −∫ j·v for a current j in the equation of the electric field, −∫ m s for a current m in that of the
/// magnetic field, or −∮ g v·t for a wall with the tangent t on which the magnetic field is g.
/// </summary>
/// <remarks>
/// The test functions are v and s. A vector one is v = A⁻ᵀ e, with the Jacobian A and the components e in the reference
/// coordinates ξ, so that j·v = (A⁻¹ j)·e. On an edge or a vertex, where the test functions jump, the cells that meet
/// there share the source equally.
/// </remarks>
internal sealed class SourcePoints
{
    private readonly WaveSystem system;
    private readonly IElement element;
    private readonly CornerRules rules;
    private readonly LayerProfile? layer;
    private readonly ILookup<int, CornerPoint> places = Array.Empty<CornerPoint>().ToLookup(place => place.Cell);
    private readonly ILookup<int, EdgeShare> edges = Array.Empty<EdgeShare>().ToLookup(edge => edge.Edge);
    private readonly ILookup<int, (CurvePoint Point, CornerPoint Place)>? traced;
    private readonly int placeCount;

    public SourcePoints(
        WaveSystem system, IElement element, Source source, Lazy<PointLocator> locator, LayerProfile? layer)
    {
        this.system = system;
        this.element = element;
        this.layer = layer;
        Source = source;
        Equation = source.Support is DrivenWallSupport ? FieldKind.Electric : source.Field;
        rules = new(system, element, Equation);
        switch (source.Support)
        {
            case PointSupport point:
                CornerPoint[] found = locator.Value.Locate(point.At);
                if (found.Length == 0)
                {
                    throw new InputException($"{source.Name} at {point.At} lies outside the mesh. Move it inside.");
                }

                placeCount = found.Length;
                places = found.ToLookup(place => place.Cell);
                break;
            case CurveSupport curve:
                edges = curve.Edges.SelectMany(Shares).ToLookup(share => share.Edge / element.Shape.Corners);
                break;
            case TracedSupport curve:
                traced = curve.Points.SelectMany(at => at.Places, (at, place) => (at, place))
                    .ToLookup(pair => pair.place.Cell);
                places = curve.Points.SelectMany(at => at.Places).ToLookup(place => place.Cell);
                break;
            case DrivenWallSupport wall:
                edges = wall.Edges.Select(edge => new EdgeShare(edge, 1, 1))
                    .ToLookup(share => share.Edge / element.Shape.Corners);
                break;
        }

        Cells = [.. source.Support is RegionSupport region
            ? region.Cells
            : places.Select(group => group.Key).Concat(edges.Select(group => group.Key))];
    }

    public Source Source { get; }

    /// <summary>The field whose equation gets the load.</summary>
    public FieldKind Equation { get; }

    /// <summary>The cells in which the source acts.</summary>
    public HashSet<int> Cells { get; }

    private bool IsTangential =>
        Source.Support is DrivenWallSupport
        || (Source.Support is CurveSupport { Tangential: true } or TracedSupport { Tangential: true }
            && Equation == FieldKind.Electric);

    /// <summary>
    /// Returns the quadrature points in a cell. A matched layer stretches areas and lengths, and the sources on them,
    /// by polynomials in the operator I = 1 / (α + ∂t), where α is its frequency shift.
    /// </summary>
    /// <param name="power">The power of I whose term is wanted. Outside the layer there is only the power 0.</param>
    public IEnumerable<SourcePoint> In(int cell, int power = 0) => Source.Support switch
    {
        RegionSupport => Cells.Contains(cell) ? Interior(cell, power) : [],
        PointSupport => power == 0 ? places[cell].Select(AtPlace) : [],
        _ when element.Shape.Dimension == 3 => edges[cell].SelectMany(OverFace),
        _ when power > (IsTangential ? 0 : 1) => [],
        TracedSupport => traced![cell].Select(pair => Through(pair.Point, pair.Place, power)),
        _ => edges[cell].SelectMany(edge => Along(edge, 0, power).Concat(Along(edge, 1, power))),
    };

    /// <summary>Divides an edge of a curve between the one or two cells that have it.</summary>
    private EdgeShare[] Shares(CurveEdge edge)
    {
        int twin = system.Mesh.Twins[edge.Edge], direction = edge.Reversed ? -1 : 1;
        return twin < 0 ? [new(edge.Edge, 1, direction)] : [new(edge.Edge, 0.5, direction), new(twin, 0.5, -direction)];
    }

    private SourcePoint AtPlace(CornerPoint place)
    {
        var (position, jacobian) = system.Map(place);
        return new(place.Corner, new(element.Space(Equation), element.Shape, [place.Xi]), 0, position,
            -1.0 / placeCount * jacobian.Inverse());
    }

    private IEnumerable<SourcePoint> Interior(int cell, int power)
    {
        var (rule, table) = rules.Interior;
        for (int corner = 0; corner < element.Shape.Corners; corner++)
        {
            for (int q = 0; q < rule.Count; q++)
            {
                var point = new CornerPoint(cell, corner, rule.Points[q]);
                var (position, jacobian) = system.Map(point);
                Matrix3 weight = -rule.Weights[q] * jacobian.Determinant * jacobian.Inverse();
                yield return new(corner, table, q, position, power == 0 ? weight : weight * AreaStretch(point, power));
            }
        }
    }

    /// <summary>
    /// Returns the points on one half of an edge. An edge is side 0 of its first corner and side 1 of the next, where
    /// v·t ds is e₁ dξ and −e₂ dξ.
    /// </summary>
    private IEnumerable<SourcePoint> Along(EdgeShare edge, int side, int power)
    {
        var (cell, first) = Math.DivRem(edge.Edge, element.Shape.Corners);
        int corner = side == 0 ? first : element.Shape.Next(first);
        Matrix3 ontoTangent = Matrix3.Outer(
            CellShape.OnSide(side, side == 0 ? edge.Direction : -edge.Direction),
            Point.Along(Source.Support is DrivenWallSupport ? 2 : 0));
        var (rule, table) = rules.Side(side);
        for (int q = 0; q < rule.Count; q++)
        {
            var point = new CornerPoint(cell, corner, rule.Points[q]);
            var (position, jacobian) = system.Map(point);
            Point along = jacobian * CellShape.OnSide(side, 1);
            Matrix3 weight = IsTangential ? ontoTangent : along.Length * jacobian.Inverse();
            weight = power == 0 ? weight : weight * LengthStretch(point, 1 / along.Length * along);
            yield return new(corner, table, q, position, -edge.Share * rule.Weights[q] * weight);
        }
    }

    /// <summary>
    /// Returns the points on a face of a tetrahedron. The source is a current per unit area, or on a driven wall the
    /// current −n × g, with the outward normal n.
    /// </summary>
    private IEnumerable<SourcePoint> OverFace(EdgeShare face)
    {
        var (cell, facet) = Math.DivRem(face.Edge, element.Shape.Corners);
        foreach (var (corner, side) in element.Shape.SidesOf(facet))
        {
            var (rule, table) = rules.Side(side);
            for (int q = 0; q < rule.Count; q++)
            {
                var (position, jacobian) = system.Map(new(cell, corner, rule.Points[q]));
                Point area = face.Share * rule.Weights[q] * CellShape.OutwardArea(jacobian, side);
                Matrix3 load = Source.Support is DrivenWallSupport
                    ? Matrix3.Crossing(area)
                    : Matrix3.Isotropic(-area.Length);
                yield return new(corner, table, q, position, jacobian.Inverse() * load);
            }
        }
    }

    /// <summary>
    /// Returns a point of a curve that runs through cells and need not follow edges. Along any curve, v·t ds is e·dξ.
    /// </summary>
    private SourcePoint Through(CurvePoint point, CornerPoint place, int power)
    {
        var (position, jacobian) = system.Map(place);
        Point step = system.Mesh.Map(place).Jacobian.Inverse() * point.Element, along = jacobian * step;
        Matrix3 weight = IsTangential ? Matrix3.Outer(step, Point.Along(0)) : along.Length * jacobian.Inverse();
        weight = power == 0 ? weight : weight * LengthStretch(place, 1 / along.Length * along);
        return new(place.Corner, new(element.Space(Equation), element.Shape, [place.Xi]),
            0, position, -1.0 / point.Places.Length * weight);
    }

    /// <summary>
    /// Returns the factor of one power of I for a source on a region. With the stretches s₁ and s₂ along the layer's
    /// axes, each of the form 1 + rate × I, m becomes s₁ s₂ m and j becomes diag(s₂, s₁) j.
    /// </summary>
    private Matrix3 AreaStretch(CornerPoint point, int power)
    {
        var (axes, (first, second)) = layer!.At(point);
        if (Equation == FieldKind.Magnetic)
        {
            return Matrix3.Isotropic(power == 1 ? first + second : first * second);
        }

        return power == 1 ? axes * new Matrix3(second, 0, 0, first) * axes.Transposed() : default;
    }

    /// <summary>
    /// Returns the factor of I for a source on a curve: m and the normal part of j take the stretch along the curve.
    /// That is exact where the curve follows an axis of the layer.
    /// </summary>
    private Matrix3 LengthStretch(CornerPoint point, Point tangent)
    {
        var (axes, rates) = layer!.At(point);
        var (first, second) = axes.Transposed() * tangent;
        Point normal = new(tangent.Y, -tangent.X);
        return (rates.X * first * first + rates.Y * second * second)
            * (Equation == FieldKind.Magnetic ? Matrix3.Identity : Matrix3.Outer(normal, normal));
    }

    /// <summary>
    /// An edge or face of one cell, with the share of the source that this cell takes, and the curve's direction (±1)
    /// along it.
    /// </summary>
    private readonly record struct EdgeShare(int Edge, double Share, int Direction);
}
