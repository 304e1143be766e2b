using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Formats.Shapes;

/// <summary>
/// Chooses the longest mesh edge in each region of a drawing, for <c>ShapeMesher</c>. The size is a share of the
/// shortest wavelength in that region's material, and the share grows with the polynomial order. A size that the case
/// gives for a shape takes precedence. All sizes are in mesh units.
/// </summary>
internal sealed class CellSizes
{
    private const int Samples = 24;

    private readonly Dictionary<Filling, double> sizes = [];

    // The longest edge in the perfectly matched layer (PML), which follows from its thickness.
    private readonly double inLayer;

    /// <summary>Finds the size of every region, from the largest refractive index at sample points within it.</summary>
    /// <param name="problem">The materials, units and order. Its mesh is not used.</param>
    /// <param name="spacing">The size in vacuum, if the case gives one.</param>
    /// <param name="frequencies">The frequencies that the mesh must resolve, in the case's units.</param>
    /// <param name="modes">How many of the lowest modes to resolve if there are no frequencies.</param>
    public CellSizes(Drawing drawing, Problem problem, double? spacing, double[] frequencies, int modes)
    {
        Frame frame = drawing.Frame;
        var scales = new Scales(problem.Units, problem.Physics);
        double highest = frequencies.DefaultIfEmpty().Max();

        // Weyl's law: an area A has π A / λ² modes down to the wavelength λ.
        double wavelength = highest > 0 ? scales.Frequency / highest : Math.Sqrt(Math.PI * frame.Area / modes);

        // From order 4 on the mesh stays the same, so that a higher order checks a result.
        double share = problem.Order switch { 0 => 0.035, 1 => 0.07, 2 => 0.17, 3 => 0.3, _ => 0.45 };
        Vacuum = spacing ?? share * wavelength;
        inLayer = (problem.Pml?.Thickness ?? 0) * (Math.Min(problem.Order, 4) + 1) / (problem.Order < 2 ? 10 : 5);
        Point[] grid =
        [
            .. from i in Enumerable.Range(0, Samples * Samples)
               select frame.At((i % Samples + 0.5) / Samples, (i / Samples + 0.5) / Samples),
        ];
        ILookup<string, Point> inside = grid.ToLookup(at => drawing.At(at).Name);
        foreach (var (number, region) in drawing.Regions.Index())
        {
            Material material = problem.Materials
                .Where(given =>
                    given.Region is MeshNames.Default || given.Region == region || given.Region == $"{number + 1}")
                .OrderBy(given => given.Region != MeshNames.Default)
                .Select(given => FittedMaterial.Resolve(given, problem))
                .Aggregate(new Material(region), (under, over) => over.Over(under));
            IEnumerable<Point> places = inside[region].Concat(drawing.Shapes.Where(shape => shape.Name == region)
                .Select(shape => shape.Figures.First().Border[0].Start)).DefaultIfEmpty(frame.At(0.5, 0.5));
            Medium medium = problem.Physics.Medium(material, scales);
            double index = places
                .Select(at => Resolution.Index(medium, at) * DispersionFactor(material, at, frequencies))
                .Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1).Max();
            sizes[new(region, false)] = Math.Min(Vacuum / index, spacing is null ? frame.Extent / 3 : frame.Extent);

            // An equilateral triangle with edges of length h has the area 0.43 h².
            Cells += inside[region].Count() * frame.Area / grid.Length
                / (0.43 * Math.Pow(sizes[new(region, false)], 2));
        }

        foreach (Shape shape in drawing.Shapes.Where(shape => shape.Size is not null))
        {
            sizes[new(shape.Name, shape.IsHole)] = shape.Size!.Value;
        }

        // The count is at least that of the cells along the borders, which are cut at their region's size, and along
        // the rim of a thin layer.
        double finest = sizes.Values.Append(inLayer > 0 ? inLayer : frame.Extent).Min();
        Cells = Math.Max(Cells, 10 * frame.Extent / finest);
    }

    /// <summary>The longest edge in vacuum.</summary>
    public double Vacuum { get; }

    /// <summary>An estimate of the number of cells that the mesh will have.</summary>
    public double Cells { get; }

    /// <summary>
    /// Returns the longest edge in a filling: the least of the sizes of its region, of the region beneath it, which a
    /// run without the device sees, and of the PML if it lies there.
    /// </summary>
    public double Of(Filling filling) => Math.Min(
        new[] { filling.Name, filling.Beneath ?? filling.Name }
            .Min(name => sizes.GetValueOrDefault(new(name, filling.IsVoid), double.PositiveInfinity)),
        filling.Zone == 0 ? double.PositiveInfinity : inLayer);

    /// <summary>
    /// Returns the factor, from 1 to 8, by which the material's Drude and Lorentz poles raise the largest wavenumber
    /// over the frequencies f: max (f / highest f) √|1 + Σ poles(f) / ε|. In a metal that gives the skin depth.
    /// </summary>
    private static double DispersionFactor(Material material, Point at, double[] frequencies)
    {
        double epsilon = material.Epsilon?.Value.At(at).XX ?? 1, highest = frequencies.DefaultIfEmpty().Max();
        Complex Poles(double f) =>
            (material.Drude ?? [])
                .Select(pole => -pole.Frequency * pole.Frequency / new Complex(f * f, f * pole.Damping))
            .Concat((material.Lorentz ?? []).Select(pole => pole.Strength * pole.Frequency * pole.Frequency
                / new Complex(pole.Frequency * pole.Frequency - f * f, -f * pole.Damping)))
            .Aggregate(Complex.Zero, Complex.Add);

        // A good conductor is not resolved: it is as good as a wall.
        const double Most = 8;
        return frequencies.Where(f => f > 0).Select(f => f / highest * Math.Sqrt((1 + Poles(f) / epsilon).Magnitude))
            .Select(factor => factor < Most ? factor : Most).Append(1).Max();
    }
}
