using static System.FormattableString;

namespace KiteVerify.Problems.Lattices;

/// <summary>
/// The Bloch vectors at which a band diagram is computed. The path consists of straight legs between corners in the
/// Brillouin zone, and each leg is cut into equal intervals. Each point heads for the next point, and the last heads
/// for the one before it. Bloch vectors are given in the basis of the reciprocal lattice.
/// </summary>
internal sealed class BandPath
{
    private const int MostPoints = 1_000_000;

    public BandPath(Lattice lattice, BandSettings settings)
    {
        Lattice = lattice;
        Zone = BrillouinZone.Of(lattice);
        PerLeg = settings.Points;
        ZonePoint[] corners =
            settings.Path.Count > 0 ? [.. settings.Path] : [.. Zone.Path.Select(name => new ZonePoint(name))];
        Corners =
        [
            .. corners.Select(corner => corner.Name is { } name
                ? Zone.Find(name, settings.Origin)
                : (corner.Bloch, Label(corner.Bloch))),
        ];
        string? fault = Corners switch
        {
            [] => "an oblique lattice has no standard path. Give one under [bands], as in path = [[0, 0], [0.5, 0]].",
            _ when PerLeg < 1 || (double)PerLeg * Corners.Length > MostPoints =>
                $"a path takes from 1 interval a leg to {MostPoints} in all, not {PerLeg} a leg.",
            _ when Corners.Any(corner => !(corner.Bloch.Length < 1e6)) =>
                "a point of the path is not finite, or too far out.",
            _ when lattice.Vectors.Count == 1 && Corners.Any(corner => corner.Bloch.Y != 0) =>
                "a point has one entry for each lattice vector, and there is only one. Make the second 0.",
            _ when Corners.Zip(Corners[1..]).Any(leg => leg.First.Bloch == leg.Second.Bloch) =>
                "the path names one point twice in a row. Take one out.",
            _ => null,
        };
        if (fault is not null)
        {
            throw settings.Origin.Error(fault);
        }

        Points = new BandPoint[(Corners.Length - 1) * PerLeg + 1];
        Distances = new double[Points.Length];
        Point heading = 1 / lattice.Vectors[0].Length * lattice.Vectors[0];
        for (int index = 0; index + 1 < Points.Length; index++)
        {
            var (leg, step) = Math.DivRem(index, PerLeg);
            Point span = Corners[leg + 1].Bloch - Corners[leg].Bloch;
            Point cartesian = lattice.WaveVector(span);
            Points[index] = new(Corners[leg].Bloch + (double)step / PerLeg * span, 1 / cartesian.Length * cartesian);
            Distances[index + 1] = Distances[index] + cartesian.Length / PerLeg;
            heading = -1 / cartesian.Length * cartesian;
        }

        Points[^1] = new(Corners[^1].Bloch, heading);
    }

    public Lattice Lattice { get; }

    public BrillouinZone Zone { get; }

    /// <summary>The number of intervals on each leg.</summary>
    public int PerLeg { get; }

    public (Point Bloch, string Label)[] Corners { get; }

    public BandPoint[] Points { get; }

    /// <summary>The distance of each point along the path from its start, in radians per mesh unit.</summary>
    public double[] Distances { get; }

    /// <summary>Returns the label that a diagram shows for a corner without a name.</summary>
    public string Label(Point bloch) =>
        Lattice.Vectors.Count == 1 ? Invariant($"{bloch.X:G4}") : Invariant($"({bloch.X:G4}, {bloch.Y:G4})");
}
