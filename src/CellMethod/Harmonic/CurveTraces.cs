using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// Reads complex fields at the quadrature points of a curve: u·t ds for the vector field u and the tangent t, and f ds
/// for the scalar field f. The transposed map gives the loads (right-hand sides) of sheets of current on the curve. At
/// a point that lies in several cells it takes their mean.
/// </summary>
internal sealed class CurveTraces
{
    private readonly HarmonicSystem system;
    private readonly int count;

    /// <summary>
    /// A tap is one cell's share of one value: a row that multiplies the cell's coefficients from First on. Position is
    /// the cell's place among this MPI rank's cells.
    /// </summary>
    private readonly List<(FieldKind Field, int Point, int Position, int First, double[] Row)> taps = [];

    public CurveTraces(HarmonicSystem system, IReadOnlyList<CurvePoint> points)
    {
        this.system = system;
        count = points.Count;
        foreach (var (index, point, place, field) in
            from point in points.Index()
            from place in point.Item.Places
            from field in HarmonicSystem.Fields
            where system.PositionOf(place.Cell) >= 0
            select (point.Index, point.Item, place, field))
        {
            IReferenceSpace space = system.Discretization.Element.Space(field);
            var (first, size) = space.Support(place.Corner);
            var covariant = new DenseMatrix(space.Components, size);
            space.Evaluate(place.Corner, place.Xi, covariant.Values);
            Point step = system.System.Mesh.Map(place).Jacobian.Inverse() * point.Element;
            double[] row = new double[size];
            covariant.ApplyTransposed(field == FieldKind.Electric ? [step.X, step.Y] : [point.Element.Length], row);
            taps.Add((field, index, system.PositionOf(place.Cell), first,
                [.. row.Select(entry => entry / point.Places.Length)]));
        }
    }

    /// <summary>Returns u·t ds or f ds at each point, on all ranks. Every MPI rank must call this.</summary>
    public Complex[] Read(Amplitudes fields, FieldKind field)
    {
        var values = new Complex[count];
        foreach (var (_, point, position, first, row) in taps.Where(tap => tap.Field == field))
        {
            for (int i = 0; i < row.Length; i++)
            {
                values[point] += row[i] * fields[field, position][first + i];
            }
        }

        system.Backend.Communicator.Sum(Scalars.Parts(values.AsSpan()));
        return values;
    }

    /// <summary>
    /// Adds ∫ value v·t ds or ∫ value s ds to the loads, for each vector test function v or scalar test function s.
    /// That is the sheet of electric current j = −value t, or of magnetic current m = −value.
    /// </summary>
    /// <param name="value">Gives the value at a point of the curve, by its index.</param>
    public void AddLoad(Amplitudes loads, FieldKind field, Func<int, Complex> value)
    {
        foreach (var (_, point, position, first, row) in taps.Where(tap => tap.Field == field))
        {
            Complex factor = value(point);
            for (int i = 0; i < row.Length; i++)
            {
                loads[field, position][first + i] += factor * row[i];
            }
        }
    }
}
