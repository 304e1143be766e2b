using System.Numerics;

namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// Maxwell's equations in mesh units with c₀ = 1: ε u′ + σ u = curl f − j and μ f′ + ρ f = −curl u − m, for the
/// electric field u and the magnetic field f, driven by the currents j and m. In a plane problem u lies in the plane
/// and f points along z. The other polarization, by duality, and acoustics reduce to that too.
/// </summary>
/// <param name="Mesh">The domain.</param>
/// <param name="Media">The medium of each cell. Cells of one material share an instance.</param>
/// <param name="Walls">
/// The condition on each facet (side of a cell). Every facet on the boundary has a wall. An interior sheet has one on
/// both "twins", the two facets by which neighbouring cells meet.
/// </param>
internal sealed record WaveSystem(Mesh Mesh, Medium[] Media, Wall[] Walls)
{
    /// <summary>The perfectly matched layer, if there is one.</summary>
    public MatchedLayer? Layer { get; init; }

    /// <summary>The mesh after the layer's real stretch, or null if nothing has moved.</summary>
    public Mesh? StretchedMesh { get; init; }

    /// <summary>
    /// The Bloch vector in the reciprocal basis. With time as exp(−iωt), every field obeys
    /// F(x + R) = exp(ik·R) F(x), where k·aᵢ is 2π times entry i.
    /// </summary>
    public Point Bloch { get; init; }

    /// <summary>Whether some <see cref="Phase"/> differs from 1.</summary>
    public bool HasPhases => Mesh.Seams is not null && !(double.IsInteger(Bloch.X) && double.IsInteger(Bloch.Y));

    /// <summary>The mesh whose lengths the equations see.</summary>
    public Mesh Metric => StretchedMesh ?? Mesh;

    /// <summary>Whether no wall absorbs and no medium conducts or depends on frequency.</summary>
    public bool IsLossless => Array.IndexOf(Walls, Wall.Absorbing) < 0
        && !Array.Exists(Media, medium =>
            medium.IsDispersive || medium.IsLossy(FieldKind.Electric) || medium.IsLossy(FieldKind.Magnetic));

    /// <summary>Whether nothing lets energy out, a matched layer included.</summary>
    public bool IsClosed => Layer is null && IsLossless;

    /// <summary>Returns a system with one medium, and one wall on the whole boundary.</summary>
    public static WaveSystem Uniform(Mesh mesh, Wall wall, Medium? medium = null) =>
        new(mesh, [.. Enumerable.Repeat(medium ?? Medium.Vacuum, mesh.CellCount)],
            [.. mesh.Twins.Select(twin => twin < 0 ? wall : Wall.None)]);

    /// <summary>The twin of a facet, or −1 where a wall cuts the connection.</summary>
    public int Across(int facet) => Walls[facet] == Wall.None ? Mesh.Twins[facet] : -1;

    /// <summary>
    /// Returns the lattice translation R that moves the twin's cell next to a facet. It points out of the drawn mesh,
    /// and is 0 except on periodic sides.
    /// </summary>
    public Point Translation(int facet) => Mesh.Seams?.Lattice.Translation(Mesh.Step(facet)) ?? default;

    /// <summary>
    /// Returns the Bloch phase exp(ik·R). The field just beyond a facet is this times the field in its twin's cell, as
    /// that is drawn. On the right side of a unit cell of width a it is exp(ika). The twin's phase is the conjugate.
    /// </summary>
    public Complex Phase(int facet)
    {
        LatticeStep step = Mesh.Step(facet);
        return step == default ? 1 : step.Phase(Bloch);
    }

    /// <summary>
    /// Returns the position at which a point is drawn, which is where formulas are evaluated, with the Jacobian of
    /// <see cref="Metric"/>.
    /// </summary>
    public MappedPoint Map(CornerPoint point) =>
        StretchedMesh is null ? Mesh.Map(point) : new(Mesh.Map(point).Position, StretchedMesh.Map(point).Jacobian);
}
