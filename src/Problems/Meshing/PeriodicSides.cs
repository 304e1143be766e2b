using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Joins the opposite sides of a periodic cell. Two boundary edges that a lattice translation lays on each other form a
/// <see cref="Seam"/>, and are then twins like the two sides of an inner edge. The other boundary edges stay walls,
/// unless a copy of the mesh lies behind them: then the sides do not match, and the mesh is refused. A step (m, n) is
/// the translation by m times the first lattice vector plus n times the second.
/// </summary>
internal sealed class PeriodicSides
{
    // Both tolerances are relative to the lattice's size. The user may give a vector to only three or four digits,
    // since the mesh supplies the rest.
    private const double VectorTolerance = 5e-4;

    // Mesh files with six digits leave this gap between a node and its image.
    private const double NodeTolerance = 1e-5;

    private static readonly double[] Shares = [0, 0.25, 0.5, 0.75, 1];

    private readonly Mesh mesh;
    private readonly Origin origin;
    private readonly int[] boundary;
    private Lattice lattice;

    private PeriodicSides(Mesh mesh, Lattice lattice, Origin origin)
    {
        this.mesh = mesh;
        this.lattice = lattice;
        this.origin = origin;
        boundary = [.. Enumerable.Range(0, mesh.Twins.Length).Where(edge => mesh.Twins[edge] < 0)];
    }

    /// <summary>
    /// Checks the user's lattice and returns the mesh with its sides joined. A mesh that is not periodic, or is already
    /// joined, is returned as it is.
    /// </summary>
    public static Mesh Join(Mesh mesh, Periodic? periodic)
    {
        if (periodic is null || mesh.Seams is not null)
        {
            return mesh;
        }

        Point[] vectors = periodic.Vectors.Count == 0
            ? [.. mesh.DeclaredVectors]
            : [.. periodic.Vectors.Select(vector => new Point(vector.X, vector.Y))];
        string? fault = vectors switch
        {
            _ when mesh.Dimension != 2 => "periodic sides exist in the plane only. Remove [periodic].",
            [] => "the mesh declares no periodic sides. Give the lattice, as in vectors = [[1, 0], [0, 1]].",
            { Length: > 2 } => $"a lattice has one or two vectors, not {vectors.Length}.",
            _ when !vectors.All(vector => vector.Length is > 0 and < double.PositiveInfinity) =>
                "a lattice vector must be finite and not zero. For one period, give one vector.",
            [var a, var b] when Math.Abs(a.CrossZ(b)) < 1e-6 * a.Length * b.Length =>
                $"the lattice vectors {a} and {b} are parallel. For one period, give one vector.",
            _ when !double.IsFinite(periodic.Bloch.Length) => "the Bloch vector must be finite.",
            [_] when periodic.K.K2 != 0 =>
                "k has one entry for each lattice vector, and there is only one. Make the second 0.",
            _ => null,
        };
        return fault is null ? Join(mesh, new(vectors), periodic.Origin) : throw periodic.Origin.Error(fault);
    }

    /// <summary>
    /// Returns the mesh with its sides joined, on the lattice corrected to the mesh's own translations.
    /// </summary>
    public static Mesh Join(Mesh mesh, Lattice lattice, Origin origin = default)
    {
        var sides = new PeriodicSides(mesh, lattice, origin);
        List<Seam> seams = sides.Match();
        sides.FitVectors(seams);
        seams.RemoveAll(seam => sides.Gap(seam) > NodeTolerance * lattice.Size);
        sides.RefuseLeftovers(seams);
        sides.RefuseSublattice(seams);
        return mesh.Joined(sides.lattice, seams);
    }

    /// <summary>Lists the steps with entries from −reach to reach, the shortest first. The first is (0, 0).</summary>
    private static IEnumerable<LatticeStep> StepsUpTo(int reach, Lattice lattice) =>
        from m in Enumerable.Range(-reach, 2 * reach + 1)
        from n in lattice.Vectors.Count > 1 ? Enumerable.Range(-reach, 2 * reach + 1) : [0]
        orderby Math.Abs(m) + Math.Abs(n)
        select new LatticeStep(m, n);

    private static LatticeStep Nearest(Point vector, Lattice lattice)
    {
        var (m, n) = lattice.Fractions(vector);
        return new((int)Math.Round(m), (int)Math.Round(n));
    }

    /// <summary>Returns the point at a fraction <c>share</c> of a directed edge.</summary>
    private Point On(int edge, double share) =>
        mesh.Map(new(edge / mesh.Shape.Corners, edge % mesh.Shape.Corners, new(share, 0))).Position;

    /// <summary>
    /// Returns the largest distance between a seam's edge and its translated twin, which runs the other way.
    /// </summary>
    private double Gap(Seam seam) => Shares.Max(share =>
        (On(seam.Edge, share) - On(seam.Twin, 1 - share) - lattice.Translation(seam.Step)).Length);

    /// <summary>
    /// Pairs the boundary edges. Two are candidates if their middles coincide once all are moved into one cell of the
    /// lattice.
    /// </summary>
    private List<Seam> Match()
    {
        Lattice reduced = lattice.Reduced();
        Point Folded(int edge) =>
            On(edge, 0.5) - reduced.Translation(Nearest(On(edge, 0.5) - mesh.Vertices[0], reduced));
        var tree = new BoxTree([.. boundary.Select(edge => Box.Around(Folded(edge)))]);
        Point[] moves = [.. StepsUpTo(1, reduced).Select(reduced.Translation)];
        List<Seam> seams = [];
        List<int> found = [];
        HashSet<int> taken = [];
        foreach (int edge in boundary)
        {
            double tolerance = Math.Min(VectorTolerance * lattice.Size, 0.2 * mesh.Length(edge));
            foreach (Point move in moves)
            {
                tree.Find(Box.Around(Folded(edge) + move, tolerance), found);
                foreach (int twin in found.Select(index => boundary[index]))
                {
                    var seam = new Seam(edge, twin, Nearest(On(edge, 0.5) - On(twin, 0.5), lattice));
                    if (seam.Step != default && !taken.Contains(edge) && !taken.Contains(twin)
                        && Gap(seam) <= tolerance)
                    {
                        seams.Add(seam);
                        taken.UnionWith([edge, twin]);
                    }
                }
            }
        }

        return seams;
    }

    /// <summary>Corrects the vectors to the mesh's own translations, by least squares.</summary>
    private void FitVectors(List<Seam> seams)
    {
        // The normal equations have the matrix [[mm, mn], [mn, nn]] and the right-hand sides alongM and alongN.
        double mm = 0, mn = 0, nn = 0;
        Point alongM = default, alongN = default;
        foreach (var (edge, twin, step) in seams)
        {
            Point rest = On(edge, 0) - On(twin, 1) - lattice.Translation(step);
            mm += (double)step.M * step.M;
            mn += (double)step.M * step.N;
            nn += (double)step.N * step.N;
            alongM += step.M * rest;
            alongN += step.N * rest;
        }

        nn += lattice.Vectors.Count == 1 ? 1 : 0;
        double determinant = mm * nn - mn * mn;
        Point[] changes =
            [1 / determinant * (nn * alongM - mn * alongN), 1 / determinant * (mm * alongN - mn * alongM)];
        if (determinant > 0 && changes.Any(change => change.Length > 1e-11 * lattice.Size))
        {
            lattice = new([.. lattice.Vectors.Zip(changes, (vector, change) => vector + change)]);
        }
    }

    /// <summary>Refuses an unpaired boundary edge that has a translated copy of the mesh just behind it.</summary>
    private void RefuseLeftovers(List<Seam> seams)
    {
        int[] rest = [.. boundary.Except(seams.SelectMany(seam => new[] { seam.Edge, seam.Twin }))];
        if (rest.Length == 0)
        {
            return;
        }

        var locator = new PointLocator(mesh);
        Lattice reduced = lattice.Reduced();
        Point[] moves =
        [
            .. StepsUpTo(1, lattice).Skip(1).Select(lattice.Translation)
                .Concat(StepsUpTo(2, reduced).Skip(1).Select(reduced.Translation)).Distinct(),
        ];
        foreach (int edge in rest)
        {
            Point at = On(edge, 0.5), tangent = On(edge, 0.51) - On(edge, 0.49);
            Point outward = 1 / tangent.Length * new Point(tangent.Y, -tangent.X);
            double reach = Math.Min(VectorTolerance * lattice.Size, 0.05 * mesh.Length(edge));
            foreach (Point move in moves.Where(move => locator.Locate(at + reach * outward + move).Length > 0))
            {
                throw origin.Error(locator.Locate(at - reach * outward + move).Length > 0
                    ? $"the mesh overlaps its copy at {move}: the boundary point {at} lands inside it. {Extent()}"
                    : Mismatch(edge, move));
            }
        }
    }

    /// <summary>
    /// Returns the message for an edge without a twin, with the line of Gmsh's script that would mend it.
    /// </summary>
    private string Mismatch(int edge, Point move)
    {
        Point at = On(edge, 0.5);
        int opposite = boundary.MinBy(other => (On(other, 0.5) - at - move).Length);
        if (move.X < -1e-9 * move.Length || (move.X < 1e-9 * move.Length && move.Y < 0))
        {
            (edge, opposite) = (opposite, edge);
            move = default(Point) - move;
        }

        bool Holds(DrawnCurve box, Point point)
        {
            Point gap = Point.Max(box.Min, Point.Min(box.Max, point)) - point;
            return double.Hypot(gap.X, gap.Y) <= NodeTolerance * lattice.Size;
        }

        // Gmsh's number for the curve that an edge lies on is that of the smallest box that holds both its ends.
        string Entity(int side, string otherwise) => mesh.DrawnCurves
            .Where(box => Holds(box, On(side, 0)) && Holds(box, On(side, 1))).OrderBy(box => (box.Max - box.Min).Length)
            .Select(box => FormattableString.Invariant($"{box.Number}")).FirstOrDefault(otherwise);
        string copy = Entity(opposite, "COPY");
        string original = Entity(edge, "ORIGINAL");
        string line = FormattableString.Invariant(
            $"Periodic Curve{{{copy}}} = {{{original}}} Translate{{{move.X:G15}, {move.Y:G15}, 0}};");
        return $"the periodic sides do not match: the edge from {On(edge, 0)} to {On(edge, 1)} has no copy "
            + $"at {On(edge, 0) + move} to {On(edge, 1) + move}. Opposite sides need the same nodes. "
            + $"In Gmsh, add such a line for each pair of curves and mesh again: {line}";
    }

    /// <summary>
    /// Refuses seams whose steps do not reach every cell of the lattice. The steps generate a sublattice, whose index
    /// is the greatest common divisor of their 2 × 2 minors (with one vector, of the steps themselves). That index must
    /// be 1.
    /// </summary>
    private void RefuseSublattice(List<Seam> seams)
    {
        LatticeStep[] steps = [.. seams.Select(seam => seam.Step).Distinct()];
        IEnumerable<long> minors = lattice.Vectors.Count == 1
            ? steps.Select(step => (long)step.M)
            : steps.SelectMany(_ => steps, (a, b) => (long)a.M * b.N - (long)a.N * b.M);
        var index = minors.Aggregate(
            System.Numerics.BigInteger.Zero, (gcd, minor) =>
                System.Numerics.BigInteger.GreatestCommonDivisor(gcd, minor));
        if (!index.IsOne)
        {
            Point idle = lattice.Vectors[steps.Any(step => step.M != 0 && step.N == 0) ? ^1 : 0];
            throw origin.Error(index.IsZero
                ? $"no two sides of the mesh lie the lattice vector {idle} apart. {Extent()}"
                : $"the mesh holds {index} cells of this lattice. {Extent()}");
        }
    }

    private string Extent()
    {
        var (min, max) = mesh.BoundingBox();
        return $"The mesh spans {min} to {max}. Each vector, in mesh units, must lead from one side to the opposite one"
            + (mesh.DeclaredVectors.Count > 0 ? $"; the file has {string.Join(" and ", mesh.DeclaredVectors)}." : ".");
    }
}
