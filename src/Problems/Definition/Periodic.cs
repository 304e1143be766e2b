using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// Makes the mesh the unit cell of a lattice. Sides that lie a lattice vector R apart are joined, and every field F
/// obeys Bloch's condition F(x + R) = exp(ik·R) F(x), with the time factor exp(−iωt). Set it as
/// <see cref="Problem.Periodic"/>.
/// </summary>
public sealed record Periodic
{
    /// <summary>
    /// One or two lattice vectors, in mesh units. If the list is empty, those of the mesh file are used.
    /// </summary>
    public IReadOnlyList<(double X, double Y)> Vectors { get; init; } = [];

    /// <summary>The Bloch vector k in the reciprocal basis: the phase along lattice vector i is 2π Kᵢ.</summary>
    public (double K1, double K2) K { get; init; }

    internal Point Bloch => new(K.K1, K.K2);

    internal Origin Origin { get; init; }
}
