using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// Keeps the perfectly matched layer stable where a metal's surface runs into it. Where the permittivity ε of the
/// vector field is negative, an interface carries surface plasmons, and some of them run backward. The layer would
/// amplify those. So before time stepping, in a medium with an interface in the layer, the damping of the Drude and
/// Lorentz poles is raised in proportion to the layer's own damping rate.
/// </summary>
internal static class PlasmonDamping
{
    /// <summary>
    /// The least ratio of a pole's damping to the layer's rate. Fields on films and half planes grow at 0.1, and no
    /// longer at 0.25.
    /// </summary>
    private const double Share = 0.5;

    /// <summary>
    /// Returns the cells of the layer in which a medium with poles of the vector field meets another medium.
    /// </summary>
    public static IEnumerable<int> Surface(WaveSystem system) =>
        from cell in system.Layer is { } layer ? LayerCells.Inside(system.Mesh, layer) : []
        where system.Media[cell].Poles(FieldKind.Electric).Length > 0
        let corners = system.Mesh.Shape.Corners
        where Enumerable.Range(cell * corners, corners).Select(system.Across)
            .Any(twin => twin >= 0 && system.Media[twin / corners] != system.Media[cell])
        select cell;

    /// <summary>Returns a discretization with the damping raised, or the given one if no medium needs that.</summary>
    public static IDiscretization Apply(IDiscretization discretization, LayerProfile profile)
    {
        WaveSystem system = discretization.System;
        double Rate(int cell) => Enumerable.Range(0, system.Mesh.Shape.Corners)
            .Select(corner => profile.At(new(cell, corner, default)).Rates).Max(rates => Math.Max(rates.X, rates.Y));
        HashSet<Medium> withSurface = system.IsLossless ? [] : [.. Surface(system).Select(cell => system.Media[cell])];
        if (withSurface.Count == 0)
        {
            return discretization;
        }

        Medium[] media = [.. system.Media];
        foreach (int cell in profile.Cells.Where(cell => withSurface.Contains(system.Media[cell])))
        {
            double leastDamping = Share * Rate(cell);
            Pole[] poles = Array.ConvertAll(
                media[cell].Poles(FieldKind.Electric),
                pole => pole with { Damping = Math.Max(pole.Damping, leastDamping) });
            media[cell] = media[cell] with { ElectricDispersion = new(poles) };
        }

        return new Discretization(system with { Media = media }, discretization.Element, discretization.Partition);
    }
}
