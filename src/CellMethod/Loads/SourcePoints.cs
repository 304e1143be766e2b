namespace KiteVerify.CellMethod;

/// <summary>One quadrature point of a source: it adds (Weight × value) · φ_i to the load of its cell.</summary>
internal readonly record struct SourcePoint(int Corner, SpaceTable Table, int Index, Point Position, Matrix2 Weight)
{
    public void AddTo(Span<double> load, FieldKind valueField, FieldValue value, double factor) =>
        Table.AddTested(Corner, Index, factor * (Weight * (valueField == FieldKind.Vector ? new Point(value.X, value.Y) : new(value.Scalar, 0))), load);
}

/// <summary>
/// The quadrature of a source's load, −∫ j·v, −∫ m s or −∮ g v·t, cell by cell. On an edge or a vertex, where the test
/// functions jump, the cells that meet there share it equally.
/// </summary>
internal sealed class SourcePoints
{
    private readonly WaveSystem system;
    private readonly IElement element;
    private readonly CornerRules rules;
    private readonly ILookup<int, CornerPoint> places = Array.Empty<CornerPoint>().ToLookup(place => place.Cell);
    private readonly ILookup<int, EdgeShare> edges = Array.Empty<EdgeShare>().ToLookup(edge => edge.Edge);
    private readonly int placeCount;

    public SourcePoints(WaveSystem system, IElement element, Source source, Lazy<PointLocator> locator)
    {
        (this.system, this.element, Source) = (system, element, source);
        Equation = source.Support is DrivenWallSupport ? FieldKind.Vector : source.Field;
        rules = new(system, element, Equation);
        switch (source.Support)
        {
            case PointSupport point:
                CornerPoint[] found = locator.Value.Locate(point.At);
                placeCount = found.Length > 0 ? found.Length : throw new InputException($"{source.Name} at {point.At} lies outside the mesh. Move it inside.");
                places = found.ToLookup(place => place.Cell);
                break;
            case CurveSupport curve:
                edges = curve.Edges.SelectMany(Shares).ToLookup(share => share.Edge / element.Shape.Corners);
                break;
            case DrivenWallSupport wall:
                edges = wall.Edges.Select(edge => new EdgeShare(edge, 1, 1)).ToLookup(share => share.Edge / element.Shape.Corners);
                break;
        }

        Cells = [.. source.Support is RegionSupport region ? region.Cells : places.Select(group => group.Key).Concat(edges.Select(group => group.Key))];
    }

    public Source Source { get; }

    /// <summary>The field whose equation gets the load.</summary>
    public FieldKind Equation { get; }

    public HashSet<int> Cells { get; }

    public IEnumerable<SourcePoint> In(int cell) => Source.Support is RegionSupport
        ? Cells.Contains(cell) ? Interior(cell) : []
        : places[cell].Select(AtPlace).Concat(edges[cell].SelectMany(edge => Along(edge, 0).Concat(Along(edge, 1))));

    private EdgeShare[] Shares(CurveEdge edge)
    {
        int twin = system.Mesh.Twins[edge.Edge], direction = edge.Reversed ? -1 : 1;
        return twin < 0 ? [new(edge.Edge, 1, direction)] : [new(edge.Edge, 0.5, direction), new(twin, 0.5, -direction)];
    }

    // j·v = (A⁻¹ j)·e.
    private Matrix2 Pullback(Matrix2 jacobian) => Equation == FieldKind.Vector ? jacobian.Inverse() : Matrix2.Identity;

    private SourcePoint AtPlace(CornerPoint place)
    {
        var (position, jacobian) = system.Mesh.Map(place);
        return new(place.Corner, new(element.Space(Equation), element.Shape, [place.Xi]), 0, position, -1.0 / placeCount * Pullback(jacobian));
    }

    private IEnumerable<SourcePoint> Interior(int cell)
    {
        var (rule, table) = rules.Interior;
        for (int corner = 0; corner < element.Shape.Corners; corner++)
        {
            for (int q = 0; q < rule.Count; q++)
            {
                var (position, jacobian) = system.Mesh.Map(new(cell, corner, rule.Points[q]));
                yield return new(corner, table, q, position, -rule.Weights[q] * jacobian.Determinant * Pullback(jacobian));
            }
        }
    }

    // An edge is side 0 of its first corner and side 1 of the next, where v·t ds is e₁ dξ and −e₂ dξ.
    private IEnumerable<SourcePoint> Along(EdgeShare edge, int side)
    {
        var (cell, first) = Math.DivRem(edge.Edge, element.Shape.Corners);
        int corner = side == 0 ? first : element.Shape.Next(first);
        bool tangential = Source.Support is DrivenWallSupport || (Source.Support is CurveSupport { Tangential: true } && Equation == FieldKind.Vector);
        Matrix2 ontoTangent = Matrix2.FromColumns(CellShape.OnSide(side, side == 0 ? edge.Direction : -edge.Direction), default);
        var (rule, table) = rules.Side(side);
        for (int q = 0; q < rule.Count; q++)
        {
            var (position, jacobian) = system.Mesh.Map(new(cell, corner, rule.Points[q]));
            Matrix2 weight = tangential ? ontoTangent : (jacobian * CellShape.OnSide(side, 1)).Length * Pullback(jacobian);
            yield return new(corner, table, q, position, -edge.Share * rule.Weights[q] * weight);
        }
    }

    private readonly record struct EdgeShare(int Edge, double Share, int Direction);
}
