using System.Numerics;
using KiteVerify.CellMethod.Pml;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// The perfectly matched layer at one frequency, as a mesh whose vertices in the layer are moved outward by a complex
/// length (complex coordinate stretching). Such a layer is matched exactly, and a straight triangle keeps a constant
/// Jacobian, so that its mass stays cheap to invert. Without a layer nothing moves.
/// </summary>
internal sealed class ComplexMesh
{
    // A wave fades by exp(−attenuation) on its way to the back of the layer. The attenuation grows with the number of
    // unknowns across the layer, since more than the cells resolve would reflect.
    private const double LeastAttenuation = 3;
    private const double AttenuationPerUnknown = 0.35;
    private const double MostAttenuation = 22;

    /// <summary>
    /// The ratio of a move's real part to its imaginary part. The real part is what damps evanescent waves.
    /// </summary>
    private const double RealShare = 0.5;

    private readonly Mesh mesh;

    /// <summary>
    /// Each vertex's move in units of the complex length. At the back of the layer it is 1 along an axis.
    /// </summary>
    private readonly Point[] moves;
    private readonly Complex length;

    /// <summary>Builds the moved mesh for ω = 1.</summary>
    /// <param name="pinned">Cells that keep their place although they reach into the layer.</param>
    public ComplexMesh(WaveSystem system, int order, IEnumerable<int> pinned)
    {
        mesh = system.Mesh;
        moves = new Point[mesh.Vertices.Length];
        if (system.Layer is not { } layer)
        {
            return;
        }

        HashSet<int> still = [.. pinned.SelectMany(cell => mesh.VerticesOf(cell).ToArray()).Select(mesh.Site)];
        for (int vertex = 0; vertex < moves.Length; vertex++)
        {
            var (axes, depths, _) = layer.At(mesh.Vertices[vertex]);
            bool stays = still.Contains(mesh.Site(vertex));
            PinnedDepth = Math.Max(PinnedDepth, stays ? layer.Depth(mesh.Vertices[vertex]) : 0);
            moves[vertex] = stays ? default : axes * new Point(Profile(depths.X), Profile(depths.Y));
        }

        double attenuation = layer.Attenuation ?? Math.Min(
            LeastAttenuation + AttenuationPerUnknown * LayerCells.UnknownsAcross(mesh, layer, order), MostAttenuation);
        double index = LayerCells.Inside(mesh, layer).Select(cell => Index(system, cell)).DefaultIfEmpty(1).Min();
        length = attenuation / index * new Complex(RealShare, 1);
    }

    private ComplexMesh(ComplexMesh other, Complex length)
    {
        mesh = other.mesh;
        moves = other.moves;
        this.length = length;
        PinnedDepth = other.PinnedDepth;
    }

    /// <summary>The greatest depth at which the layer is left out for a pinned cell.</summary>
    public double PinnedDepth { get; }

    /// <summary>
    /// Returns the mesh with all moves multiplied by a factor. A wave of the frequency ω / factor fades in it as one of
    /// ω does in this mesh.
    /// </summary>
    public ComplexMesh Times(double factor) => new(this, factor * length);

    public bool Moves(int cell)
    {
        foreach (int vertex in mesh.VerticesOf(cell))
        {
            if (moves[vertex] != default)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Tells whether the moved cell has a constant Jacobian on each corner, the part of it at one vertex.
    /// </summary>
    public bool IsAffine(int cell) => !mesh.IsCurved(cell) && Twist(cell).Length < 1e-12;

    /// <summary>Returns where a point is drawn, and the Jacobian of the moved mesh there.</summary>
    public (Point Position, ComplexTensor Jacobian) Map(CornerPoint point)
    {
        var (position, jacobian) = mesh.Map(point);
        ReadOnlySpan<int> vertices = mesh.VerticesOf(point.Cell);
        Point own = moves[vertices[point.Corner]];
        Point twist = (point.Corner % 2 == 0 ? 1 : -1) * Twist(point.Cell);
        Point first = moves[vertices[mesh.Shape.Next(point.Corner)]] - own + point.Xi.Y * twist;
        Point second = moves[vertices[mesh.Shape.Previous(point.Corner)]] - own + point.Xi.X * twist;
        var slope = new Matrix3(new Point(first.X, second.X), new Point(first.Y, second.Y), default);
        return (position, ComplexTensor.Of(jacobian + length.Real * slope, length.Imaginary * slope));
    }

    /// <summary>
    /// Returns the move at a relative depth in the layer, depth^(3/2) with its sign. A depth under 1e-6 is the rounding
    /// of a mesh file.
    /// </summary>
    private static double Profile(double depth) => Math.Abs(depth) > 1e-6 ? depth * Math.Sqrt(Math.Abs(depth)) : 0;

    /// <summary>Returns a cell's refractive index at its centre, the lower one of the two axes.</summary>
    private static double Index(WaveSystem system, int cell)
    {
        Point centre = system.Mesh.Centre(cell);
        Matrix3 epsilon = system.Media[cell].Permittivity.At(centre);
        return Math.Sqrt(Math.Min(epsilon.XX, epsilon.YY) * system.Media[cell].Permeability.At(centre).ZZ);
    }

    /// <summary>
    /// Returns the coefficient of ξ₁ξ₂ in the bilinear move of a parallelogram, and zero for a triangle.
    /// </summary>
    private Point Twist(int cell) =>
        mesh.VerticesOf(cell) is [var a, var b, var c, var d] ? moves[a] - moves[b] + moves[c] - moves[d] : default;
}
