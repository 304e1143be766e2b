using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Meshing.Building;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Estimates the relative error that comes from drawing curved walls and material interfaces (together, borders) as
/// polynomials. Refining the cells does not change this error, so the search for accuracy accounts for it separately.
/// </summary>
/// <remarks>
/// By Hadamard's formula, a border that is displaced by δ changes an eigenvalue by about the share 2 ∫ δ w ds, where w
/// is the share of the energy per unit area. For δ, each edge is compared with a circular arc whose tangent turns as
/// far as the edge's does.
/// </remarks>
internal sealed class GeometryError
{
    /// <summary>
    /// Two edges whose tangents differ by less than this, in radians, are taken for parts of one smooth curve.
    /// </summary>
    private const double SmoothKink = 0.06;

    private readonly List<Arc> arcs = [];

    /// <param name="drawn">The system on its mesh before any refinement.</param>
    /// <param name="bends">The vertices of polygons that stand for curves.</param>
    public GeometryError(WaveSystem drawn, IEnumerable<int> bends)
    {
        Mesh mesh = drawn.Mesh;
        int corners = mesh.Shape.Corners;
        bool IsBorder(int edge)
        {
            int twin = drawn.Across(edge);
            return twin < 0 || !ReferenceEquals(drawn.Media[edge / corners], drawn.Media[twin / corners]);
        }

        int[] borders = [.. Enumerable.Range(0, mesh.Twins.Length).Where(IsBorder)];
        ILookup<int, int> leaving = borders.ToLookup(edge => mesh.Site(mesh.Edges.From(edge)));
        HashSet<int> bent = [.. bends];
        MappedPoint At(int edge, double along, double inward = 0) =>
            mesh.Map(new(edge / corners, edge % corners, new(along, inward)));
        Point Tangent(int edge, double along) => At(edge, along).Jacobian * new Point(1, 0);
        foreach (int edge in borders)
        {
            int end = mesh.Site(mesh.Edges.To(edge));
            int order = mesh.CurvedCells?[edge / corners]?.Order ?? 1;
            double kink = leaving[end].Select(next => Angle(Tangent(edge, 1), Tangent(next, 0))).DefaultIfEmpty().Min();
            double turn = 2 * Math.Max(
                Angle(Tangent(edge, 0), Tangent(edge, 0.5)), Angle(Tangent(edge, 0.5), Tangent(edge, 1)));
            if (turn < 1e-6 && bent.Contains(end))
            {
                // A polygon's straight edge stands for an arc that turns as far as the polygon does at its end.
                turn = kink;
                order = 1;
            }

            if (turn >= 1e-6)
            {
                // Other curves than circles are interpolated worse, which shows in the kinks between edges.
                double excess =
                    order > 1 && kink < SmoothKink ? Math.Clamp(0.005 * kink / Offset(order, turn), 1, 100) : 1;
                arcs.Add(new(At(edge, 0.49, 0.02).Position, excess * Math.Pow(mesh.Length(edge), 2), turn, order));
            }
        }
    }

    /// <summary>The lowest order of an edge that stands for a curve.</summary>
    public int Order => arcs.Select(arc => arc.Order).DefaultIfEmpty().Min();

    /// <summary>Returns the relative error that the borders cause in the indicator's fields.</summary>
    public double Of(Model model, JumpIndicator indicator) =>
        arcs.Sum(arc => Weight(arc, model, indicator) * Offset(arc.Order, arc.Turn));

    /// <summary>
    /// Returns the angle, in radians, by which an edge of the highest order may turn if the error is to stay under
    /// <paramref name="error"/>.
    /// </summary>
    public double TurnFor(double error, Model model, JumpIndicator indicator)
    {
        double[] weights = [.. arcs.Select(arc => Weight(arc, model, indicator))];
        double ErrorOfArc(Arc arc, double weight, double most)
        {
            double limited = Math.Min(arc.Turn, most);
            return weight * limited / arc.Turn * Offset(MeshLimits.MaxGeometryOrder, limited);
        }

        double Error(double most) => arcs.Zip(weights, (arc, weight) => ErrorOfArc(arc, weight, most)).Sum();
        double turn = Math.PI / 4;
        while (turn > 0.02 && Error(turn) > error)
        {
            turn *= 0.95;
        }

        return turn;
    }

    private static double Weight(Arc arc, Model model, JumpIndicator indicator) =>
        2 * arc.Size * model.Locate(arc.Inside, "a border", default).Max(place => indicator.Densities[place.Cell]);

    private static double Angle(Point a, Point b) => Math.Abs(Math.Atan2(a.CrossZ(b), a.Dot(b)));

    /// <summary>
    /// Returns the mean distance between a circular arc and its interpolant at equal angles, divided by the arc's
    /// length, to leading order in the angle by which the arc turns.
    /// </summary>
    private static double Offset(int order, double turn) => order switch
    {
        1 => turn / 12,
        2 => Math.Pow(turn, 3) / 960,
        3 => Math.Pow(turn, 3) / 4000,
        4 => Math.Pow(turn, 5) / 3e5,
        _ => Math.Pow(turn, 5) / 2e6,
    };

    /// <summary>An edge that stands for a piece of a curve.</summary>
    /// <param name="Inside">A point in the edge's cell, beside the edge's middle.</param>
    /// <param name="Size">
    /// The edge's length squared, times how much worse than a circle its curve is interpolated.
    /// </param>
    private readonly record struct Arc(Point Inside, double Size, double Turn, int Order);
}
