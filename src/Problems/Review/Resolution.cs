using System.Numerics;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Judges whether the cells are small enough for a frequency. In every material a wavelength must span enough unknowns,
/// and how many are enough depends on the polynomial order and on the kind of result that is sought. Frequencies are in
/// the user's units, and an <c>omega</c> is an angular frequency in the solver's.
/// </summary>
internal static class Resolution
{
    /// <summary>Beyond this index a metal is a mirror to within about a per cent, whatever its cells.</summary>
    private const double MirrorIndex = 100;

    /// <summary>
    /// Returns the number of unknowns of the scalar field per wavelength below which errors pass a few per cent, in the
    /// plane.
    /// </summary>
    public static int Needed(int order, Sought sought) => sought == Sought.Fields
        ? order switch { 0 => 20, 1 => 14, 2 => 9, _ => 7 }
        : order switch { 0 => 16, 1 => 12, _ => 6 };

    /// <summary>
    /// Returns the unknowns per wavelength that a model needs. On tetrahedra they are those of one component of H, and
    /// more are needed because eigenvalues converge only at the rate 2p − 2 at order p.
    /// </summary>
    private static int Needed(Model model, Sought sought) => (model.Mesh.Dimension, model.Problem.Order) switch
    {
        (2, int order) => Needed(order, sought),
        (_, int order) when sought == Sought.Fields => order switch { 0 => 40, 2 => 14, 3 => 10, _ => 8 },
        (_, int order) => order switch { 0 => 16, 2 => 7, _ => 6 },
    };

    /// <summary>Returns a warning if the mesh is too coarse for the most demanding frequency of a band.</summary>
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

    /// <summary>
    /// Says what the mesh lacks at a frequency and how to mend it, or returns null if the frequency is resolved.
    /// </summary>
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

    /// <summary>Returns the highest frequency of a resonance that every cell resolves.</summary>
    public static double HighestFrequency(Model model) =>
        Coarsest(model, double.PositiveInfinity, Sought.Resonances).Highest;

    /// <summary>
    /// Returns the side of a square or cube with the cell's area or volume. A slender cell counts as a well-shaped one
    /// of the same length.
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

    /// <summary>Returns the refractive index of a planar medium in the direction in which waves are slowest.</summary>
    public static double Index(Medium medium, Point at)
    {
        Matrix3 mass = medium.Permittivity.At(at);
        double greatest = (mass.XX + mass.YY) / 2 + double.Hypot((mass.XX - mass.YY) / 2, mass.XY);
        return Math.Sqrt(greatest * medium.Permeability.At(at).ZZ);
    }

    /// <summary>
    /// Returns the greatest refractive index in space, or an upper bound if ε and μ are both tensors.
    /// </summary>
    private static double SolidIndex(Medium medium, Point at) =>
        Math.Sqrt(Greatest(medium.Permittivity.At(at)) * Greatest(medium.Permeability.At(at)));

    /// <summary>
    /// Returns the greatest eigenvalue of a symmetric matrix, by the trigonometric solution of the cubic.
    /// </summary>
    private static double Greatest(Matrix3 tensor)
    {
        double mean = (tensor.XX + tensor.YY + tensor.ZZ) / 3;
        Matrix3 rest = tensor + Matrix3.Isotropic(-mean);
        double spread = new Point(rest.X.Length, rest.Y.Length, rest.Z.Length).Length / Math.Sqrt(6);
        return spread == 0 ? mean
            : mean + 2 * spread * Math.Cos(Math.Acos(Math.Clamp((1 / spread * rest).Determinant / 2, -1, 1)) / 3);
    }

    private static double Angular(Model model, double frequency) => Math.Tau * frequency / model.Scales.Frequency;

    /// <summary>
    /// Returns the frequencies at which the wavelength may be shortest: the top of the band, and those at and just
    /// below each resonance of a dispersive material inside it.
    /// </summary>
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

    /// <summary>
    /// Returns the factor by which a medium's poles change ε μ. Its real part is negative in a metal.
    /// </summary>
    private static Complex Dispersed(Medium medium, Point at, double omega)
    {
        Complex Of(FieldKind field) =>
            1 + (medium.Dispersion(field)?.Susceptibility(omega) ?? 0) / medium.Mass(field).At(at).XX;
        return medium.IsDispersive && double.IsFinite(omega) ? Of(FieldKind.Electric) * Of(FieldKind.Magnetic) : 1;
    }

    /// <summary>
    /// Tells whether a cell lies in a metal and has no field to resolve. Only the skin carries a field, so that holds
    /// for the cells away from the metal's surface, and for all cells of a metal that is nearly a mirror.
    /// </summary>
    private static bool IsDark(Model model, int cell, Complex dispersed) => dispersed.Real < 0
        && (!(dispersed.Magnitude < MirrorIndex * MirrorIndex) || Enumerable.Range(0, model.Mesh.Shape.Corners)
            .Select(side => model.System.Across(cell * model.Mesh.Shape.Corners + side))
            .All(twin => twin < 0 || model.System.Media[twin / model.Mesh.Shape.Corners] == model.System.Media[cell]));

    /// <summary>
    /// Returns the cell that a wave of this frequency takes longest to cross, and the highest frequency that this cell
    /// resolves.
    /// </summary>
    private static (int Cell, double Highest) Coarsest(Model model, double frequency, Sought sought)
    {
        Mesh mesh = model.Mesh;
        double omega = Angular(model, frequency), longest = 0;
        int coarsest = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Medium medium = model.System.Media[cell];
            Point centre = mesh.Centre(cell);
            Complex dispersed = Dispersed(medium, centre, omega);
            double index = mesh.Dimension == 3 ? SolidIndex(medium, centre) : Index(medium, centre);
            double delay = Size(mesh, cell) * index * Math.Sqrt(dispersed.Magnitude);
            if (delay > longest && !Conducts(medium, centre, omega) && !IsDark(model, cell, dispersed))
            {
                coarsest = cell;
                longest = delay;
            }
        }

        // The unknowns across a cell are the square or cube root of those of one component in it.
        int size = Elements.Standard(mesh.Shape, model.Problem.Order).Magnetic.Size;
        double across = mesh.Dimension == 3 ? Math.Cbrt(size / 3.0) : Math.Sqrt(size);
        return (coarsest, across / (Needed(model, sought) * longest) * model.Scales.Frequency);
    }

    /// <summary>
    /// Tells whether σ &gt; ωε. No wave travels in such a conductor, so there is no wavelength to resolve.
    /// </summary>
    private static bool Conducts(Medium medium, Point at, double omega) =>
        medium.Conductivity.At(at) > omega * medium.Permittivity.At(at).XX
        || medium.MagneticConductivity.At(at) > omega * medium.Permeability.At(at).ZZ;
}
