using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Pml;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Tests.Property.Core;

internal static class Scenes
{
    public static FieldValue Initial(Point at) =>
        new(Math.Sin(3 * at.Y), at.X * at.Y, Math.Cos(3 * at.X) + at.Y * at.Y);

    /// <summary>
    /// A grid whose inner vertices are moved by up to 0.275 h each way, which gives angles from about
    /// 10 to 150 degrees.
    /// </summary>
    public static Mesh RoughSquare(double side, double h, int seed)
    {
        var random = new Random(seed);
        var grid = MeshShapes.Rectangle(side, side, h);
        Point Shaken(Point at) => Math.Min(at.X, at.Y) > 0 && Math.Max(at.X, at.Y) < side
            ? at + 0.55 * h * new Point(random.NextDouble() - 0.5, random.NextDouble() - 0.5)
            : at;
        return new(grid.Shape, Array.ConvertAll(grid.Vertices, Shaken), grid.CellVertices);
    }

    /// <summary>Every kind of cell and load on the unit square.</summary>
    public static (Discretization Discretization, SteppingOptions Options) Everything(double h, int order)
    {
        var mesh = RoughSquare(1, h, seed: order);
        var system = WaveSystem.Uniform(mesh, Wall.Electric);
        Medium[] media =
        [
            new(new Matrix3(2, 0.4, 0.4, 1), Matrix3.Isotropic(1.5), Conductivity: 3),
            new(new(at => Matrix3.Isotropic(1 + at.X)), new(at => Matrix3.Isotropic(2 - at.Y)), MagneticConductivity: 2)
            {
                ElectricDispersion = new([new(20, 3, 0.5)]),
            },
            new(Matrix3.Isotropic(3), Matrix3.Identity, Conductivity: 1, MagneticConductivity: 1)
            {
                ElectricDispersion = new([new(40, 0, 1), new(10, 5, 0)]),
                MagneticDispersion = new([new(30, 2, 1)]),
            },
        ];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Point centre = mesh.Centre(cell);
            system.Media[cell] = centre.X < 0.3 && centre.Y < 0.3 ? media[0] : centre.X > 0.85 ? media[1]
                : centre.X < 0.2 ? media[2] : Medium.Vacuum;
        }

        int[] Side(Func<Point, bool> on) => [.. Enumerable.Range(0, mesh.Twins.Length)
            .Where(edge => on(mesh.Vertices[mesh.Edges.From(edge)]) && on(mesh.Vertices[mesh.Edges.To(edge)]))];
        Array.ForEach(Side(at => at.X == 0), edge => system.Walls[edge] = Wall.Absorbing);
        Array.ForEach(Side(at => at.X == 1), edge => system.Walls[edge] = Wall.Magnetic);
        Array.ForEach(Side(at => at.Y == 0), edge => system.Walls[edge] = Wall.Driven);
        Source[] sources =
        [
            new SeparableSource(
                "point", new PointSupport(new(0.5, 0.4)), FieldKind.Magnetic, _ => new(0, 0, 1), Math.Cos),
            new GeneralSource("wall", new DrivenWallSupport(Side(at => at.Y == 0)), FieldKind.Magnetic,
                (at, t) => new(0, 0, Math.Sin(at.X - t))),
            new SeparableSource(
                "line", new CurveSupport([.. Side(at => at.X == 1).Select(edge => new CurveEdge(edge, false))]),
                FieldKind.Electric, _ => new(1, 1, 0), Math.Sin),
        ];
        system = system.WithLayer(new BoxLayer(0.2, BoxSides.Top, mesh.BoundingBox()), order);
        return (new(system, Elements.Standard(mesh.Shape, order)), new() { Sources = sources });
    }

    public static double[] Coefficients(ICellFields fields)
    {
        var copy = CellFields.CopyOf(fields);
        return [.. fields.Discretization.Partition.OwnedCells.SelectMany(
            cell => (double[])[.. copy[FieldKind.Electric, cell], .. copy[FieldKind.Magnetic, cell]])];
    }
}
