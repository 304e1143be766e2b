using System.Numerics;
using KiteVerify.CellMethod.Fields;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// A complex vector of a <see cref="HarmonicSystem"/>: either a solution, or the loads (right-hand sides) of its three
/// equations. For each cell of this MPI rank it holds the coefficients of the vector field u, of the scalar field f,
/// and of the Lagrange multipliers λ on the cell's edges. A cell is addressed by its position among the rank's cells.
/// </summary>
internal sealed class Amplitudes(HarmonicSystem system)
{
    private readonly int vectorSize = system.Template.Rows;
    private readonly int scalarSize = system.Discretization.Element.Magnetic.Size;
    private readonly int cellSize = system.Template.Rows + system.Template.Columns;

    public Complex[] Values { get; } =
        new Complex[checked(system.Cells.Length * (system.Template.Rows + system.Template.Columns))];

    public Span<Complex> this[FieldKind field, int position] => field == FieldKind.Electric
        ? Values.AsSpan(position * cellSize, vectorSize)
        : Values.AsSpan(position * cellSize + vectorSize, scalarSize);

    /// <summary>Returns a cell's y = (f, λ), the unknowns that remain once u is eliminated.</summary>
    public Span<Complex> Hybrid(int position) => Values.AsSpan(position * cellSize + vectorSize, cellSize - vectorSize);

    public Span<Complex> Multipliers(int position) => Hybrid(position)[scalarSize..];

    /// <summary>Returns the real parts of u × vectorFactor and f × scalarFactor as real fields.</summary>
    public CellFields RealPart(Complex vectorFactor, Complex scalarFactor)
    {
        var fields = new CellFields(system.Discretization);
        foreach (var (position, cell) in system.Cells.Index())
        {
            foreach (FieldKind field in HarmonicSystem.Fields)
            {
                Span<double> target = fields[field, cell];
                Span<Complex> source = this[field, position];
                Complex factor = field == FieldKind.Electric ? vectorFactor : scalarFactor;
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] = (factor * source[i]).Real;
                }
            }
        }

        return fields;
    }
}
