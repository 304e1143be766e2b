using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Loads;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// A complex field such as a plane wave: constant real values of the vector field u and the scalar field f, times a
/// complex number that depends on the position.
/// </summary>
internal sealed record ComplexField(FieldValue Pattern, Func<Point, Complex> Factor);

/// <summary>
/// Adds sources, and values prescribed on walls, to the loads (right-hand sides) of a <see cref="HarmonicSystem"/>. It
/// integrates over corners, the parts of a cell at its vertices. Each has the reference coordinates ξ, in which e₁ and
/// e₂ are the covariant components of a vector along the corner's sides 0 and 1.
/// </summary>
internal sealed class HarmonicLoads(HarmonicSystem system)
{
    private readonly Lazy<PointLocator> locator = new(() => new(system.System.Mesh));

    /// <summary>
    /// The quadrature points of each source in this MPI rank's cells, with its weighted values there.
    /// </summary>
    private readonly Dictionary<Source, (int Position, SourcePoint Point, Point Value)[]> known = [];

    private IElement Element => system.Discretization.Element;

    /// <summary>
    /// Adds a source's shape in space, without its signal. In the perfectly matched layer the source is stretched with
    /// the length or area that it covers.
    /// </summary>
    public void AddSource(Amplitudes loads, SeparableSource source, ComplexMesh mesh, Point bloch)
    {
        if (!known.TryGetValue(source, out var points))
        {
            var rule = new SourcePoints(system.System, Element, source, locator, layer: null);
            points =
            [
                .. from cell in rule.Cells.Where(system.Discretization.Partition.Owns).Order()
                   from point in rule.In(cell)
                   select (system.PositionOf(cell), point, point.Weight * source.Shape(point.Position)[source.Field]),
            ];
            known[source] = points;
        }

        FieldKind equation = source.Support is DrivenWallSupport ? FieldKind.Electric : source.Field;
        Point wave = system.System.Mesh.Seams?.Lattice.WaveVector(bloch) ?? default;
        foreach (var (position, point, value) in points)
        {
            // A point source on a periodic boundary also acts at its images, each with its Bloch phase.
            double turn = source.Support is PointSupport own ? wave.Dot(point.Position - own.At) : 0;
            var at = new CornerPoint(system.Cells[position], point.Corner, point.Table.Points[point.Index]);
            ComplexTensor factor = Complex.FromPolarCoordinates(1, turn) * Stretch(source, mesh, at);
            AddTested(loads[equation, position], point.Table, point.Corner, point.Index, factor.Times(value));
        }
    }

    /// <summary>
    /// Returns the L² projection of a field onto each cell's polynomials, in the given cells of the mesh as it is
    /// drawn. It is zero in all other cells.
    /// </summary>
    public Amplitudes Project(ComplexField wave, IReadOnlySet<int> cells)
    {
        var projection = new Amplitudes(system);
        system.ForEach(position =>
        {
            int cell = system.Cells[position];
            foreach (FieldKind field in cells.Contains(cell) ? HarmonicSystem.Fields : [])
            {
                var (rule, table) = system.Masses(field).Integrals.Rules.Interior;
                var tested = new Complex[Element.Space(field).Size];
                for (int i = 0; i < Element.Shape.Corners * rule.Count; i++)
                {
                    var (corner, q) = Math.DivRem(i, rule.Count);
                    var (at, jacobian) = system.System.Mesh.Map(new(cell, corner, rule.Points[q]));
                    Point value = rule.Weights[q] * (jacobian.Adjugate() * wave.Pattern[field]);
                    Complex factor = wave.Factor(at);
                    AddTested(tested, table, corner, q, (factor.Real * value, factor.Imaginary * value));
                }

                system.Masses(field).Plain(cell).AddQuotient(1, tested, projection[field, position]);
            }
        });
        return projection;
    }

    /// <summary>
    /// Adds the loads that give one edge of a wall the value of a field: the tangential u·t on a wall that would set
    /// that to zero, and f on any other.
    /// </summary>
    public void Prescribe(Amplitudes loads, int edge, ComplexField wave)
    {
        var (cell, first) = Math.DivRem(edge, Element.Shape.Corners);
        for (int side = 0, position = system.PositionOf(cell); side < 2 && position >= 0; side++)
        {
            int corner = side == 0 ? first : Element.Shape.Next(first);
            bool tangential = system.System.Walls[edge] == Wall.Electric;
            var (rule, table) = system.Masses(FieldKind.Electric).Integrals.Rules.Side(side);
            Span<Complex> tested = tangential
                ? new Complex[Element.Electric.Size]
                : loads[FieldKind.Electric, position];
            for (int q = 0; q < rule.Count; q++)
            {
                // The integrand is the covariant e along the side, or that of −∮ f v·t for a test function v, where v·t
                // ds is e₁ dξ on side 0 and −e₂ dξ on side 1.
                var (at, jacobian) = system.System.Mesh.Map(new(cell, corner, rule.Points[q]));
                Point along = CellShape.OnSide(side, 1);
                double pattern = tangential
                    ? (jacobian * along).Dot(wave.Pattern.Electric)
                    : (2 * side - 1) * wave.Pattern.Scalar;
                Complex value = rule.Weights[q] * wave.Factor(at) * pattern;
                AddTested(tested, table, corner, q, (value.Real * along, value.Imaginary * along));
            }

            if (tangential)
            {
                AddTrace(loads.Multipliers(position), corner, side, tested);
            }
        }
    }

    /// <summary>
    /// Adds value · φ_i to entry i of a cell's load, for each basis function φ_i at the quadrature point q.
    /// </summary>
    private static void AddTested(
        Span<Complex> load, SpaceTable table, int corner, int q, (Point Real, Point Imaginary) value)
    {
        load = load[table.Space.Support(corner).First..];
        for (int component = 0; component < table.Space.Components; component++)
        {
            int axis = table.Space.Axis(component);
            var factor = new Complex(value.Real[axis], value.Imaginary[axis]);
            ReadOnlySpan<double> functions = table.Values(corner, q, component);
            for (int i = 0; i < functions.Length && factor != 0; i++)
            {
                load[i] += factor * functions[i];
            }
        }
    }

    /// <summary>
    /// Adds the load c = −J e to the multipliers' equations, where J takes the jumps of the tangential field. The field
    /// e is the one whose trace on this side has the integrals <c>tested</c> against all basis functions.
    /// </summary>
    private void AddTrace(Span<Complex> multipliers, int corner, int side, ReadOnlySpan<Complex> tested)
    {
        IReferenceSpace space = Element.Electric;
        var (rule, table) = system.Masses(FieldKind.Electric).Integrals.Rules.Side(side);
        var (first, count) = space.Support(corner);
        int[] own = [.. Enumerable.Range(first, count)
            .Where(i => space.Places[i].Entity == (side == 0 ? DofEntity.Side0 : DofEntity.Side1))
            .OrderBy(i => space.Places[i].Index)];
        var functions = DenseMatrix.Create(own.Length, count, (k, i) => space.FromConforming[first + i, own[k]]);
        DenseMatrix traces = functions
            * DenseMatrix.Create(count, rule.Count, (i, q) =>
                Math.Sqrt(rule.Weights[q]) * table.Values(corner, q, side)[i]);
        ComplexBlock.AddProduct(
            (traces * traces.Transposed()).InversePositiveDefinite() * functions,
            side == 0 ? 1 : -1,
            tested[first..],
            multipliers[((2 * corner + side) * own.Length)..]);
    }

    /// <summary>
    /// Returns the matrix that turns a covariant load on the drawn mesh into that on the mesh moved by the layer.
    /// </summary>
    private ComplexTensor Stretch(Source source, ComplexMesh mesh, CornerPoint at)
    {
        if (!mesh.Moves(at.Cell) || source.Support is DrivenWallSupport
            || source is { Support: CurveSupport { Tangential: true }, Field: FieldKind.Electric })
        {
            return ComplexTensor.Of(Matrix3.Identity);
        }

        ComplexTensor drawn = ComplexTensor.Of(system.System.Mesh.Map(at).Jacobian), moved = mesh.Map(at).Jacobian;
        int side = at.Xi.Y == 0 ? 0 : 1;
        Complex Square(ComplexTensor a) => a[0, side] * a[0, side] + a[1, side] * a[1, side];
        Complex measure = source.Support switch
        {
            RegionSupport => moved.Determinant / drawn.Determinant,
            CurveSupport => Complex.Sqrt(Square(moved) / Square(drawn)),
            _ => 1,
        };
        return measure * (moved.Inverse() * drawn);
    }
}
