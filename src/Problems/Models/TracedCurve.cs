using KiteVerify.CellMethod.Bases;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// A quadrature rule along a curve that is given by coordinates and need not follow the mesh's edges. It covers the
/// part of the curve that lies in the mesh. The curve is cut wherever the fields may jump, which is at the borders of
/// cells and of kites (the parts of a cell at each vertex), and each piece has its own Gauss points.
/// </summary>
internal sealed class TracedCurve
{
    private readonly List<CurvePoint> points = [];
    private readonly PlainCurve curve;

    public TracedCurve(string name, PlainCurve curve, Mesh mesh, int order, Func<Point, CornerPoint[]> locate)
    {
        this.curve = curve;
        var (min, max) = mesh.BoundingBox();
        double tolerance = 1e-11 * (max - min).Length + 1e-14 * max.Length;
        double distance = 0;

        // This rule covers the interval from 0 to ½, so its nodes and weights are doubled below.
        Quadrature half = Quadrature.OnSide(0, order + 2);
        bool connected = false;
        foreach (Stroke stroke in curve.Strokes)
        {
            double speed = stroke.Velocity(stroke.From).Length;
            double[] stops = [.. Cuts(stroke, mesh, tolerance).Order()];
            foreach (var (low, high) in stops.Zip(stops.Skip(1))
                .Where(pair => (pair.Second - pair.First) * speed > tolerance))
            {
                CurvePoint[] piece =
                [
                    .. from node in half.Points.Zip(half.Weights)
                       let t = double.Lerp(low, high, 2 * node.First.X)
                       orderby t
                       select new CurvePoint(
                           locate(stroke.At(t)),
                           stroke.At(t),
                           2 * node.Second * (high - low) * stroke.Velocity(t),
                           distance + (t - stroke.From) * speed),
                ];
                bool inside = Array.TrueForAll(piece, point => point.Places.Length > 0);
                if (inside)
                {
                    if (!connected)
                    {
                        Pieces.Add([stroke.At(low)]);
                    }

                    Pieces[^1].AddRange([stroke.At((low + high) / 2), stroke.At(high)]);
                    points.AddRange(piece);
                }

                connected = inside;
            }

            distance += (stroke.To - stroke.From) * speed;
        }

        if (points.Count == 0)
        {
            throw curve.Origin.Error(
                $"curve {Names.Quote(name)} is outside the mesh, which spans {min} to {max}. "
                + "Positions are in mesh units.");
        }
    }

    /// <summary>The quadrature points, in the direction in which the curve was given.</summary>
    public IReadOnlyList<CurvePoint> Points => points;

    /// <summary>The connected parts of the curve that lie in the mesh, each as points in order.</summary>
    public List<List<Point>> Pieces { get; } = [];

    /// <summary>
    /// Returns the points directed so that the positive side of a flux is on their right, and the name of that side.
    /// The rules are those of <see cref="OrientedCurve"/>.
    /// </summary>
    public (string Direction, IReadOnlyList<CurvePoint> Points) Oriented()
    {
        Stroke[] strokes = curve.Strokes;
        Point start = strokes[0].Start;
        var (keep, direction) = curve.IsClosed
            ? (strokes[0].IsArc || strokes.Sum(stroke => (stroke.Start - start).CrossZ(stroke.End - start)) > 0,
                "outward")
            : OrientedCurve.Across(strokes[^1].End - start);
        double length = strokes.Sum(stroke => stroke.To - stroke.From);
        return (direction, keep ? points : [.. Enumerable.Reverse(points)
            .Select(point => point with { Element = -1 * point.Element, Distance = length - point.Distance })]);
    }

    /// <summary>
    /// Returns the parameters, in no order, at which a stroke (a segment or an arc) ends or must be cut.
    /// </summary>
    private static List<double> Cuts(Stroke stroke, Mesh mesh, double tolerance)
    {
        // No piece of a circle turns by more than 15°.
        int parts = stroke.IsArc ? 24 : 1;
        List<double> cuts =
            [.. Enumerable.Range(0, parts + 1).Select(i => double.Lerp(stroke.From, stroke.To, (double)i / parts))];
        Point middle = CellShape.OnSide(0, 0.5);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Matrix3 frame = mesh.CornerFrame(cell, 0);
            double reach = (frame * Point.Along(0)).Length + (frame * Point.Along(1)).Length;
            Point vertex = mesh.Vertex(cell, 0);
            if (!stroke.IsNear((vertex, vertex), 2 * reach) || stroke.Distance(vertex) > 2 * reach)
            {
                continue;
            }

            for (int corner = 0; corner < mesh.Shape.Corners; corner++)
            {
                // Cut at the cell's edge, and at the border between kites from the middle of that edge to the centre.
                Cross(cell, corner, default, Point.Along(0));
                Cross(cell, corner, middle, mesh.Shape.Centre - middle);
            }
        }

        return cuts;

        void Cross(int cell, int corner, Point start, Point way)
        {
            MappedPoint At(double share) => mesh.Map(new(cell, corner, start + share * way));
            cuts.AddRange(
                stroke.Meetings(share => At(share).Position, share => At(share).Jacobian * way, 0, 1, tolerance)
                .Select(stroke.Nearest));
        }
    }
}
