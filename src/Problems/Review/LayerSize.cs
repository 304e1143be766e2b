using KiteVerify.CellMethod.Pml;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of a perfectly matched layer (PML) that would reflect, because it has too few unknowns across it or is too
/// thin for the longest wave.
/// </summary>
internal static class LayerSize
{
    /// <summary>The longest wavelength that the layer absorbs well, in units of its thickness.</summary>
    private const double LongestWave = 15;

    public static IEnumerable<string> Find(Model model, Band[] bands)
    {
        if (model.Layer is not { } layer)
        {
            yield break;
        }

        Mesh mesh = model.Mesh;
        Origin origin = model.Problem.Pml!.Origin;
        int[] cells = LayerCells.Inside(mesh, layer);

        // The cell size is averaged by area, so that the many small cells of a waveguide do not hide the large ones
        // around it.
        double Area(int cell) => mesh.CornerFrame(cell, 0).Determinant;
        double size = cells.Sum(cell => Math.Pow(Area(cell), 1.5)) / cells.Sum(Area);
        double unknowns = (model.Problem.Order + 1) * layer.Thickness / size * (1 + 1e-9);
        int needed = model.Problem.Order < 2 ? 8 : 4;
        if (unknowns < needed)
        {
            yield return origin.Locate(
                $"the PML is too coarse, so it reflects: (order + 1) × thickness / h is {Wording.Down(unknowns)}, "
                + Invariant($"and should be at least {needed}. Thicken it, refine it or raise the order."));
        }

        double lowest = bands.Select(band => band.Low).Where(low => low > 0).DefaultIfEmpty().Min();
        if (lowest == 0 || cells.Length == 0)
        {
            yield break;
        }

        double index = cells.Min(cell => Resolution.Index(model.System.Media[cell], mesh.Centre(cell)));
        double wavelength = model.Scales.Frequency / (lowest * index);
        if (wavelength > LongestWave * layer.Thickness)
        {
            string unit = model.Scales.LengthUnit;
            yield return origin.Locate(
                $"the PML is too thin, so it reflects: the wavelength at {Wording.Frequency(lowest, model)} is "
                + $"{Wording.Number(wavelength, unit)}. Make the thickness at least "
                + $"{Wording.Number(wavelength / LongestWave, unit)}, or raise the lowest frequency.");
        }
    }
}
