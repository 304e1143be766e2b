using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// Where the vector's ε is negative, an interface carries plasmons, and some of them run backward. A matched layer
/// amplifies those. So in a medium with an interface in the layer, the poles' damping rises with the layer's rate.
/// </summary>
internal static class PlasmonDamping
{
    /// <summary>
    /// The least damping over the layer's rate. Films and half planes grow at 0.1 and no longer at 0.25.
    /// </summary>
    private const double Share = 0.5;

    /// <summary>The cells of the layer in which a medium with such poles meets another.</summary>
    public static IEnumerable<int> Surface(WaveSystem system) =>
        from cell in system.Layer is { } layer ? LayerCells.Inside(system.Mesh, layer) : []
        where system.Media[cell].Poles(FieldKind.Electric).Length > 0
        let corners = system.Mesh.Shape.Corners
        where Enumerable.Range(cell * corners, corners).Select(system.Across)
            .Any(twin => twin >= 0 && system.Media[twin / corners] != system.Media[cell])
        select cell;

    public static IDiscretization Apply(IDiscretization discretization, LayerProfile profile)
    {
        WaveSystem system = discretization.System;
        double Rate(int cell) => Enumerable.Range(0, system.Mesh.Shape.Corners)
            .Select(corner => profile.At(new(cell, corner, default)).Rates).Max(rates => Math.Max(rates.X, rates.Y));
        HashSet<Medium> bounded = system.IsLossless ? [] : [.. Surface(system).Select(cell => system.Media[cell])];
        if (bounded.Count == 0)
        {
            return discretization;
        }

        Medium[] media = [.. system.Media];
        foreach (int cell in profile.Cells.Where(cell => bounded.Contains(system.Media[cell])))
        {
            double least = Share * Rate(cell);
            Pole[] poles = Array.ConvertAll(
                media[cell].Poles(FieldKind.Electric), pole => pole with { Damping = Math.Max(pole.Damping, least) });
            media[cell] = media[cell] with { ElectricDispersion = new(poles) };
        }

        return new Discretization(system with { Media = media }, discretization.Element, discretization.Partition);
    }
}
