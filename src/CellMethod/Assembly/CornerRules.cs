using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Gauss rules for integrands that are not polynomials (curved cells, formulas), with a space tabulated on them.
/// </summary>
internal sealed class CornerRules
{
    private readonly Lazy<TabulatedRule>[] rules;

    public CornerRules(WaveSystem system, IElement element, FieldKind field)
    {
        // p + 1 points integrate a constant medium exactly; the rest keep the quadrature error below
        // that of the method.
        int geometryOrder = system.Mesh.CurvedCells?.Max(cell => cell?.Order) ?? 1;
        int count = element.Order + 2 + geometryOrder;
        Lazy<TabulatedRule> Tabulate(Func<Quadrature> rule) => new(() => TabulatedRule.Of(element, field, rule()));
        rules =
        [
            .. Enumerable.Range(0, element.Shape.Dimension)
                .Select(side => Tabulate(() => Quadrature.OnSide(element.Shape, side, count))),

            // Nodes stand for the corner in the mass, so they must in its loads too.
            Tabulate(() => (element.Space(field) as NodalSpace)?.Rule ?? Quadrature.OnCorner(element.Shape, count)),
        ];
    }

    public TabulatedRule Interior => rules[^1].Value;

    public TabulatedRule Side(int side) => rules[side].Value;
}

internal sealed record TabulatedRule(Quadrature Rule, SpaceTable Table)
{
    public static TabulatedRule Of(IElement element, FieldKind field, Quadrature rule) =>
        new(rule, new(element.Space(field), element.Shape, rule.Points));
}
