using System.Numerics;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Review;

/// <summary>Whether the cells are small enough: a wavelength must span enough unknowns in every material.</summary>
internal static class Resolution
{
    /// <summary>Beyond this index a metal is a mirror to within about a per cent, whatever its cells.</summary>
    private const double MirrorIndex = 100;

    /// <summary>The scalar unknowns to a wavelength under which errors pass a few per cent.</summary>
    public static int Needed(int order, Sought sought) => sought == Sought.Fields
        ? order switch { 0 => 20, 1 => 14, 2 => 9, _ => 7 }
        : order switch { 0 => 16, 1 => 12, _ => 6 };

    /// <summary>On tetrahedra they are those of one component of H, and the rate is 2p − 2.</summary>
    private static int Needed(Model model, Sought sought) => (model.Mesh.Dimension, model.Problem.Order) switch
    {
        (2, int order) => Needed(order, sought),
        (_, int order) when sought == Sought.Fields => order switch { 0 => 40, 2 => 14, 3 => 10, _ => 8 },
        (_, int order) => order switch { 0 => 16, 2 => 7, _ => 6 },
    };

    public static IEnumerable<string> Find(Model model, Band band)
    {
        double worst = Candidates(model, band).MaxBy(at => at / Coarsest(model, at, band.Sought).Highest);
        if (!(worst > 0) || Shortfall(model, worst, band.Sought) is not { } shortfall)
        {
            return [];
        }

        string frequency = Wording.Frequency(worst, model);
        string what = worst == band.High ? band.What : "a dispersive material";
        return [band.Origin.Locate($"the mesh is too coarse for {what}. At {frequency} {shortfall}")];
    }

    /// <summary>What is lacking at a frequency and how to mend it, or null if it is resolved.</summary>
    public static string? Shortfall(Model model, double frequency, Sought sought)
    {
        var (cell, highest) = Coarsest(model, frequency, sought);
        if (frequency <= highest)
        {
            return null;
        }

        int needed = Needed(model, sought);
        double excess = frequency / highest;
        string length = Dispersed(model.System.Media[cell], model.Mesh.Centre(cell), Angular(model, frequency)).Real < 0
            ? "2 pi times the skin depth"
            : "a wavelength";
        string remedy = excess > 16
            ? "Check the units of the mesh and of the frequency."
            : Invariant($"Raise the order, or make the cells there {Math.Ceiling(10 * excess) / 10} times smaller.");
        return Invariant($"{length} spans {Wording.Down(needed / excess)} unknowns ")
            + Invariant($"{Wording.Place(model.Mesh, cell)}, ")
            + Invariant($"and order {model.Problem.Order} needs {needed}. {remedy}");
    }

    /// <summary>Of a resonance that every cell resolves, in the user's units.</summary>
    public static double HighestFrequency(Model model) =>
        Coarsest(model, double.PositiveInfinity, Sought.Resonances).Highest;

    /// <summary>
    /// The side of a square or cube of a cell's size; of a slender cell, that of a stout one as long.
    /// </summary>
    private static double Size(Mesh mesh, int cell)
    {
        Matrix3 frame = mesh.CornerFrame(cell, 0);
        if (mesh.Dimension == 3)
        {
            // A cube's six tetrahedra have their longest edge at 3.15 times the side of a cube of their volume.
            return Math.Max(Math.Cbrt(frame.Determinant / 6), NearField.LongestEdge(mesh, cell) / 3.15);
        }

        Point first = new(frame.XX, frame.YX), second = new(frame.XY, frame.YY);
        double longest = Math.Max(first.Length, second.Length);
        return mesh.Shape == CellShape.Triangle
            ? Math.Max(Math.Sqrt(frame.Determinant / 2), Math.Max(longest, (first - second).Length) / 2)
            : longest;
    }

    /// <summary>The refractive index in the slowest direction.</summary>
    public static double Index(Medium medium, Point at)
    {
        Matrix3 mass = medium.Permittivity.At(at);
        double greatest = (mass.XX + mass.YY) / 2 + double.Hypot((mass.XX - mass.YY) / 2, mass.XY);
        return Math.Sqrt(greatest * medium.Permeability.At(at).ZZ);
    }

    // The same on tetrahedra, or a bound where both are tensors.
    private static double SolidIndex(Medium medium, Point at) =>
        Math.Sqrt(Greatest(medium.Permittivity.At(at)) * Greatest(medium.Permeability.At(at)));

    // The greatest eigenvalue of a symmetric matrix, by the trigonometric solution of the cubic.
    private static double Greatest(Matrix3 tensor)
    {
        double mean = (tensor.XX + tensor.YY + tensor.ZZ) / 3;
        Matrix3 rest = tensor + Matrix3.Isotropic(-mean);
        double spread = new Point(rest.X.Length, rest.Y.Length, rest.Z.Length).Length / Math.Sqrt(6);
        return spread == 0 ? mean
            : mean + 2 * spread * Math.Cos(Math.Acos(Math.Clamp((1 / spread * rest).Determinant / 2, -1, 1)) / 3);
    }

    private static double Angular(Model model, double frequency) => Math.Tau * frequency / model.Scales.Frequency;

    // With poles the shortest wavelength may lie anywhere in the band.
    private static IEnumerable<double> Candidates(Model model, Band band) =>
    [
        band.High,
        .. from medium in model.System.Media.Where(medium => medium.IsDispersive).Distinct()
           from pole in medium.Poles(FieldKind.Electric).Concat(medium.Poles(FieldKind.Magnetic))
           from omega in new[] { pole.Resonance, pole.Resonance - pole.Damping / 2 }
           let frequency = omega / Angular(model, 1)
           where frequency > band.Low && frequency < band.High && pole.Damping > 0
           select frequency,
    ];

    // The factor by which poles change ε μ.
    private static Complex Dispersed(Medium medium, Point at, double omega)
    {
        Complex Of(FieldKind field) =>
            1 + (medium.Dispersion(field)?.Susceptibility(omega) ?? 0) / medium.Mass(field).At(at).XX;
        return medium.IsDispersive && double.IsFinite(omega) ? Of(FieldKind.Electric) * Of(FieldKind.Magnetic) : 1;
    }

    // In a metal only the skin carries a field.
    private static bool IsDark(Model model, int cell, Complex dispersed) => dispersed.Real < 0
        && (!(dispersed.Magnitude < MirrorIndex * MirrorIndex) || Enumerable.Range(0, model.Mesh.Shape.Corners)
            .Select(side => model.System.Across(cell * model.Mesh.Shape.Corners + side))
            .All(twin => twin < 0 || model.System.Media[twin / model.Mesh.Shape.Corners] == model.System.Media[cell]));

    private static (int Cell, double Highest) Coarsest(Model model, double frequency, Sought sought)
    {
        Mesh mesh = model.Mesh;
        double omega = Angular(model, frequency), longest = 0;
        int coarsest = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var (medium, centre) = (model.System.Media[cell], mesh.Centre(cell));
            Complex dispersed = Dispersed(medium, centre, omega);
            double index = mesh.Dimension == 3 ? SolidIndex(medium, centre) : Index(medium, centre);
            double delay = Size(mesh, cell) * index * Math.Sqrt(dispersed.Magnitude);
            if (delay > longest && !Conducts(medium, centre, omega) && !IsDark(model, cell, dispersed))
            {
                (coarsest, longest) = (cell, delay);
            }
        }

        int size = Elements.Standard(mesh.Shape, model.Problem.Order).Magnetic.Size;
        double across = mesh.Dimension == 3 ? Math.Cbrt(size / 3.0) : Math.Sqrt(size);
        return (coarsest, across / (Needed(model, sought) * longest) * model.Scales.Frequency);
    }

    // Where σ > ωε no wave travels, so there is no wavelength to resolve.
    private static bool Conducts(Medium medium, Point at, double omega) =>
        medium.Conductivity.At(at) > omega * medium.Permittivity.At(at).XX
        || medium.MagneticConductivity.At(at) > omega * medium.Permeability.At(at).ZZ;
}
