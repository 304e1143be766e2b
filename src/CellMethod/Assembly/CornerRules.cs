using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// The Gauss rules for integrands that are not polynomials, as on curved cells or with a material given by a formula.
/// There is one rule for the interior of a corner (the part of a cell at one vertex) and one for each of its sides
/// through the vertex. Each is built on first use, with the field's basis functions tabulated at its points.
/// </summary>
internal sealed class CornerRules
{
    private readonly Lazy<TabulatedRule>[] rules;

    public CornerRules(WaveSystem system, IElement element, FieldKind field)
    {
        // At the order p, p + 1 points along each axis integrate a constant medium exactly. The further points keep the
        // quadrature error below that of the method.
        int geometryOrder = system.Mesh.CurvedCells?.Max(cell => cell?.Order) ?? 1;
        int count = element.Order + 2 + geometryOrder;
        Lazy<TabulatedRule> Tabulate(Func<Quadrature> rule) => new(() => TabulatedRule.Of(element, field, rule()));
        rules =
        [
            .. Enumerable.Range(0, element.Shape.Dimension)
                .Select(side => Tabulate(() => Quadrature.OnSide(element.Shape, side, count))),

            // On tetrahedra the mass is integrated at the nodes, so the loads (source integrals) must be too.
            Tabulate(() => (element.Space(field) as NodalSpace)?.Rule ?? Quadrature.OnCorner(element.Shape, count)),
        ];
    }

    public TabulatedRule Interior => rules[^1].Value;

    public TabulatedRule Side(int side) => rules[side].Value;
}

/// <summary>A quadrature rule together with the values of a space's basis functions at its points.</summary>
internal sealed record TabulatedRule(Quadrature Rule, SpaceTable Table)
{
    public static TabulatedRule Of(IElement element, FieldKind field, Quadrature rule) =>
        new(rule, new(element.Space(field), element.Shape, rule.Points));
}
