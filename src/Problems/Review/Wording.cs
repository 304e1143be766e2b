using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Review;

/// <summary>Formats numbers and places in the same way for all warnings.</summary>
internal static class Wording
{
    /// <summary>Formats a number with four significant digits, followed by its unit if it has one.</summary>
    public static string Number(double value, string unit = "") =>
        $"{Invariant($"{value:G4}").Replace('E', 'e')} {unit}".TrimEnd();

    public static string Frequency(double value, Model model) => Number(value, model.Scales.FrequencyUnit);

    /// <summary>
    /// Formats a positive number with two digits, rounded down, so that a value under a limit never reads as the limit.
    /// </summary>
    public static string Down(double value)
    {
        double digit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Number(Math.Floor(value / digit) * digit);
    }

    public static string Position(Point at, int dimension = 2) =>
        $"({string.Join(", ", Enumerable.Range(0, dimension).Select(axis => Number(at[axis])))})";

    /// <summary>
    /// Describes a cell as in "in 'rod' at (1, 2)", by the smallest region that holds it and by its centre.
    /// </summary>
    public static string Place(Mesh mesh, int cell)
    {
        Region? region = mesh.Regions.Where(region => region.Cells.Contains(cell)).MinBy(region => region.Cells.Length);
        return (region is null ? "" : $"in {Names.Quote(region.Label)} ")
            + $"at {Position(mesh.Centre(cell), mesh.Dimension)}";
    }
}
