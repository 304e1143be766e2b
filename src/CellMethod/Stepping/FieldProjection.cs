using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Prepares the L² projection of an initial condition, which is given as functions u (electric) and f (magnetic) of
/// position. It integrates the right-hand sides, or loads, ∫ ε u·v and ∫ μ f s against each cell's basis functions v
/// and s. The time stepper then applies the inverse mass matrices to them.
/// </summary>
internal sealed class FieldProjection
{
    private readonly BatchDomain domain;
    private readonly Func<Point, FieldValue> value;
    private readonly Lazy<(TabulatedRule Electric, TabulatedRule Magnetic)> onUniformCells;

    private FieldProjection(BatchDomain domain, Func<Point, FieldValue> value)
    {
        this.domain = domain;
        this.value = value;

        // This rule is exact for the masses, which is all that the projection's order of accuracy needs.
        Quadrature rule = Quadrature.OnCorner(domain.Element.Shape, Math.Max(domain.Element.Order + 1, 3));
        onUniformCells = new(() => (
            TabulatedRule.Of(domain.Element, FieldKind.Electric, rule),
            TabulatedRule.Of(domain.Element, FieldKind.Magnetic, rule)));
    }

    /// <summary>
    /// Writes the loads of this MPI rank's cells into <c>electric</c> and <c>magnetic</c>. The given fields are real,
    /// so the imaginary part of a complex field is left as it is.
    /// </summary>
    public static void FillLoads<T>(
        BatchDomain domain, Func<Point, FieldValue> value, BatchField<T> electric, BatchField<T> magnetic)
        where T : unmanaged, ILanes<T>
    {
        var projection = new FieldProjection(domain, value);
        domain.Team.ForEach(batch =>
        {
            Span<double> onElectric = stackalloc double[electric.Size], onMagnetic = stackalloc double[magnetic.Size];
            foreach (int cell in batch < domain.Layout.PartBatches ? domain.Layout.Cells(batch) : [])
            {
                projection.Integrate(cell, onElectric, onMagnetic);
                electric.Write(cell, onElectric);
                magnetic.Write(cell, onMagnetic);
            }
        });
    }

    /// <summary>Computes both loads of one cell, with the quadrature rules that suit it.</summary>
    private void Integrate(int cell, Span<double> onElectric, Span<double> onMagnetic)
    {
        onElectric.Clear();
        onMagnetic.Clear();
        CornerIntegrals ofElectric = domain.Integrals(FieldKind.Electric),
            ofMagnetic = domain.Integrals(FieldKind.Magnetic);
        bool uniform = ofElectric.IsUniform(cell) && ofMagnetic.IsUniform(cell);
        if (domain.Element.Electric is NodalSpace)
        {
            // On tetrahedra each field has quadrature nodes of its own.
            Integrate(cell, (ofElectric.Rules.Interior, ofElectric.Rules.Interior), onElectric, []);
            Integrate(cell, (ofMagnetic.Rules.Interior, ofMagnetic.Rules.Interior), [], onMagnetic);
            return;
        }

        Integrate(cell, uniform
            ? onUniformCells.Value
            : (ofElectric.Rules.Interior, ofMagnetic.Rules.Interior), onElectric, onMagnetic);
    }

    /// <summary>
    /// Adds the integrals over a cell's corners (its parts at each vertex) to the loads, and skips a load that is
    /// empty. Both rules must have the same points.
    /// </summary>
    private void Integrate(
        int cell, (TabulatedRule, TabulatedRule) rules, Span<double> onElectric, Span<double> onMagnetic)
    {
        CornerIntegrals ofElectric = domain.Integrals(FieldKind.Electric),
            ofMagnetic = domain.Integrals(FieldKind.Magnetic);
        var ((rule, electricTable), (_, magneticTable)) = rules;
        for (int corner = 0; corner < domain.Element.Shape.Corners; corner++)
        {
            for (int q = 0; q < rule.Count; q++)
            {
                MappedPoint at = domain.System.Map(new(cell, corner, rule.Points[q]));
                var (u, f) = value(at.Position);
                if (!double.IsFinite((u + f).Dot(new(1, 1, 1))))
                {
                    throw new InputException(
                        $"The initial field is not finite at {at.Position}. "
                        + "Give a formula that is finite on the whole mesh.");
                }

                void Add(Point field, CornerIntegrals integrals, SpaceTable table, Span<double> load)
                {
                    if (field != default && !load.IsEmpty)
                    {
                        Point covariant = at.Jacobian.Transposed() * field;
                        table.AddTested(
                            corner, q, rule.Weights[q] * (integrals.Weight(cell, at, 1, 0) * covariant), load);
                    }
                }

                Add(u, ofElectric, electricTable, onElectric);
                Add(f, ofMagnetic, magneticTable, onMagnetic);
            }
        }
    }
}
