using KiteVerify.Problems.Meshing.Building;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Tests.Property.Monitoring;

/// <summary>The positive side of a curve, on a grid of 4 × 4 unit squares.</summary>
public class CurveTests
{
    // The field (x + 10, 2y + 100) has the divergence 3.
    [Theory]
    [InlineData("outward", 3, "11 21 22 12 11")]
    [InlineData("outward", 4.5, "11 21 22 11", "23 33 34 24 23")]
    [InlineData("+x", 2 * 12, "21 22 23")]
    [InlineData("+y", 2 * 104, "12 22 32")]
    [InlineData("+x", 11.5 - 103, "11 22")]
    [InlineData("out of the mesh", -100 - 10, "10 00 01")]
    [InlineData("+x, out of the mesh", 12 + 108, "21 22", "14 24")]
    public void TheSignDoesNotDependOnHowACurveIsDrawn(string direction, double flux, params string[] pieces)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            MonitoredCurve curve =
                MonitoredCurve.Of(Model.Create(new(Grid(pieces, new(seed))) { Refine = seed % 2 }), "1", 0, default);
            Assert.Equal(direction.Split(", ").Order(), curve.Direction.Split(", ").Order());
            Assert.Equal(
                flux,
                curve.Points.Sum(point =>
                    new Point(point.Position.X + 10, 2 * point.Position.Y + 100).CrossZ(point.Element)), 1e-10);
        }
    }

    [Fact]
    public void ACurveThatBranchesIsRefused() => Assert.Contains(
        "branches at (2, 2)",
        Assert.Throws<InputException>(() =>
            OrientedCurve.Of(Grid(["21 22 23", "22 32"], new(0)), "1", default)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void ThePointsOfACircleFollowItCounterClockwise()
    {
        IReadOnlyList<CurvePoint> points =
            MonitoredCurve.Of(Model.Create(new(Samples.Cylinder)), "ring", 0, default).Points;
        Assert.Equal(Math.PI * 1.4 * 1.4, points.Sum(point => point.Position.CrossZ(point.Element)) / 2, 1e-4);
        foreach (var (point, next) in points.Zip(points.Skip(1)))
        {
            Assert.Equal(1.4 * Math.Asin(point.Position.CrossZ(next.Position) / (1.4 * 1.4)),
                next.Distance - point.Distance, 1e-3);
            Assert.All(point.Places,
                place => Assert.InRange((Samples.Cylinder.Map(place).Position - point.Position).Length, 0, 1e-12));
        }
    }

    // A node is its two digits x and y. The segments come in random order and directions.
    private static Mesh Grid(string[] pieces, Random random)
    {
        var builder = new MeshBuilder();
        for (int node = 0; node < 25; node++)
        {
            builder.AddNode(new(node % 5, node / 5));
        }

        foreach (int node in Enumerable.Range(0, 20).Where(node => node % 5 < 4))
        {
            builder.AddCell([node, node + 1, node + 6]);
            builder.AddCell([node, node + 6, node + 5]);
        }

        IEnumerable<int[]> paths =
            pieces.Select(piece => Array.ConvertAll(piece.Split(' '), node => node[0] - '0' + 5 * (node[1] - '0')));
        foreach (var (from, to) in paths.SelectMany(path => path.Zip(path.Skip(1))).OrderBy(_ => random.Next()))
        {
            builder.Curves.Add(1, random.Next(2) == 0 ? new(from, to) : new(to, from));
        }

        return builder.Build();
    }
}
