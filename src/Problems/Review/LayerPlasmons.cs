using KiteVerify.CellMethod.Pml;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns if the surface of a metal (a medium with ε &lt; 0 at an end of a band) runs into the perfectly matched layer.
/// A run in time damps the metal's poles there to stay stable, so the layer is no longer matched and reflects surface
/// plasmons.
/// </summary>
internal static class LayerPlasmons
{
    public static IEnumerable<string> Find(Model model, Band[] bands)
    {
        IEnumerable<int> metalCells =
            from cell in PlasmonDamping.Surface(model.System)
            let medium = model.System.Media[cell]
            let centre = model.Mesh.Centre(cell)
            from frequency in bands.SelectMany(band => new[] { band.Low, band.High })
            where frequency > 0
            let omega = Math.Tau * frequency / model.Scales.Frequency
            where medium.Response(FieldKind.Electric, centre, omega).Real.XX < 0
            select cell;
        return metalCells.Take(1).Select(cell =>
            $"the surface of the metal {Wording.Place(model.Mesh, cell)} runs into the PML. The run damps it there "
            + "to stay stable, which returns a few per cent of a plasmon. For more digits use `kite solve`.");
    }
}
