using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The geometry of a diffraction grating: a cell with one lattice vector, lit by a steady plane wave. Its open sides,
/// those with a perfectly matched layer (PML) or an absorbing wall, continue as half-spaces in which the field is a sum
/// of diffraction orders. The layer's cells are then ordinary cells, and the fields are the total ones, not the
/// scattered ones. <see cref="Model.Steady"/> creates it.
/// </summary>
internal sealed class Grating
{
    private readonly Origin origin;

    public Grating(PlaneWave wave, WaveSystem system)
    {
        origin = wave.Origin;
        Mesh mesh = system.Mesh;
        Point vector = mesh.Seams!.Lattice.Vectors[0];
        Period = vector.Length;
        Along = 1 / vector.Length * vector;
        Direction = new(double.CosPi(wave.Angle / 180), double.SinPi(wave.Angle / 180));
        if (!(Math.Abs(Along.CrossZ(Direction)) > 1e-6))
        {
            throw origin.Error("the plane wave runs along the lattice vector, so it never reaches the cell. Its angle "
                + "counts from +x toward +y: 0 meets a lattice along y head-on, and -90 one along x, from above.");
        }

        // This is the unit normal of the lattice vector that points the way the wave goes.
        Point forward = Math.Sign(Along.CrossZ(Direction)) * new Point(-Along.Y, Along.X);
        bool IsOpen(int edge) =>
            system.Walls[edge] == Wall.Absorbing || system.Layer?.Depth(Middle(mesh, edge)) > 1 - 1e-6;
        int[] open = [.. Enumerable.Range(0, mesh.Twins.Length).Where(edge => mesh.Twins[edge] < 0 && IsOpen(edge))];
        OpenSide entry = Side(system, open, -1 * forward) ?? throw origin.Error(
            "the plane wave comes from a side of the cell that is closed. Give that side a [pml], or turn the wave.");
        Sides = Side(system, open, forward) is { } exit ? [entry, exit] : [entry];
        foreach (int edge in open.Except(Sides.SelectMany(side => side.Edges)))
        {
            throw Crooked(Middle(mesh, edge));
        }

        System = system with { Layer = null, StretchedMesh = null, Walls = [.. system.Walls] };
        foreach (int edge in open)
        {
            System.Walls[edge] = Wall.Absorbing;
        }

        Inner = [.. Enumerable.Range(0, mesh.CellCount).Where(cell => !(system.Layer?.Depth(mesh.Centre(cell)) > 0))];
    }

    /// <summary>The given system without its layer, and with absorbing walls on the open sides.</summary>
    public WaveSystem System { get; }

    public double Period { get; }

    /// <summary>The unit vector along the lattice vector.</summary>
    public Point Along { get; }

    /// <summary>The unit vector along which the incident wave travels.</summary>
    public Point Direction { get; }

    /// <summary>
    /// The side from which the wave comes, and then the opposite side unless that is a reflecting wall.
    /// </summary>
    public OpenSide[] Sides { get; }

    /// <summary>The cells outside the PML.</summary>
    public int[] Inner { get; }

    /// <summary>
    /// Tells whether a problem is a grating: it has a plane wave, and its mesh has one lattice vector.
    /// </summary>
    public static bool Describes(Problem problem, Mesh mesh) =>
        problem.PlaneWave is not null && mesh.Seams?.Lattice.Vectors.Count == 1;

    /// <summary>
    /// Refuses a Bloch vector, other sources, and half-spaces that are unfit at any of these angular frequencies.
    /// </summary>
    public void Validate(IEnumerable<double> omegas, IReadOnlyList<Source> sources)
    {
        if (System.HasPhases || sources.Count > 0)
        {
            throw origin.Error(System.HasPhases
                ? "a plane wave sets the Bloch vector itself. Remove k from [periodic]."
                : "the orders of a periodic cell are shares of the plane wave's power. Remove the other sources.");
        }

        foreach (double omega in omegas)
        {
            foreach (OpenSide side in Sides)
            {
                _ = Beyond(side, omega);
            }
        }
    }

    /// <summary>
    /// Returns the medium of the half-space beyond a side. It must be uniform and isotropic, or the orders would not be
    /// plane waves, and it must be lossless where the wave comes in.
    /// </summary>
    public PlainMedium Beyond(OpenSide side, double omega)
    {
        PlainMedium At(int edge) => PlainMedium.Of(
            System.Media[edge / System.Mesh.Shape.Corners].Interpolated(), Middle(System.Mesh, edge), omega);
        PlainMedium medium = At(side.Edges[0]);
        foreach (int edge in side.Edges.Where(edge => !At(edge).IsLike(medium)))
        {
            throw origin.Error("each open side of a periodic cell needs one isotropic medium, but there is another at "
                + $"{Middle(System.Mesh, edge)}. Keep the grating clear of that side.");
        }

        return side != Sides[0] || medium.IsTransparent ? medium : throw origin.Error(
            $"the plane wave comes in through a lossy or opaque medium, at {Middle(System.Mesh, side.Edges[0])}, "
            + "so it has no one incident power. Turn the wave, or remove that loss.");
    }

    /// <summary>Returns the component of the incident wave vector along the lattice vector.</summary>
    public double Tangential(double omega) => omega * Beyond(Sides[0], omega).Index * Direction.Dot(Along);

    /// <summary>Returns the Bloch vector that the incident wave imposes, in the reciprocal basis.</summary>
    public Point Bloch(double omega) => new(Tangential(omega) * Period / Math.Tau, 0);

    private static Point Middle(Mesh mesh, int edge) => mesh.Map(OrientedCurve.PointOn(mesh, edge, 0.5)).Position;

    /// <summary>
    /// Returns the side of the cell with this outward normal, or null if none of the open edges lies on it.
    /// </summary>
    private OpenSide? Side(WaveSystem system, int[] open, Point normal)
    {
        Mesh mesh = system.Mesh;
        double level = mesh.CellVertices.Max(vertex => normal.Dot(mesh.Vertices[vertex]));
        int[] edges = Array.FindAll(open, edge => normal.Dot(Middle(mesh, edge)) > level - 1e-7 * Period);
        double[] lengths = [.. edges.Select(edge => OrientedCurve.TangentOn(mesh, edge, 0.5).Length)];
        if (edges.Length == 0)
        {
            return null;
        }

        Point at = Middle(mesh, edges[0]);
        Medium medium = system.Media[edges[0] / mesh.Shape.Corners];
        double admittance = Math.Sqrt(medium.Permittivity.At(at).XX / medium.Permeability.At(at).ZZ);
        double layer = system.Layer?.Depth(at) > 0 ? system.Layer.Thickness : 0;
        return Math.Abs(lengths.Sum() / Period - 1) < 1e-6
            ? new(normal, level, layer, edges, lengths.Max(), admittance)
            : throw Crooked(at);
    }

    private InputException Crooked(Point at) => origin.Error(
        "under a plane wave, an open side of a periodic cell must be straight and run along the whole lattice "
        + $"vector, but that at {at} does not. Draw it so, and open all of it.");
}

/// <summary>A straight, open side of a periodic cell, which lies on the line Normal · x = Level.</summary>
/// <param name="Normal">The unit normal, which points out of the cell.</param>
/// <param name="Layer">The thickness of the PML that the case gave this side, or 0.</param>
/// <param name="Admittance">
/// The ratio of the scalar field f to the tangential vector field u·t on the side's absorbing wall.
/// </param>
internal sealed record OpenSide(
    Point Normal, double Level, double Layer, int[] Edges, double LongestEdge, double Admittance);
