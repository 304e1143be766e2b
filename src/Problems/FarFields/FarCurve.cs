using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.FarFields;

/// <summary>
/// The curve around a device over which the near field is integrated to give the far field. The constructor refuses a
/// curve that is not closed, either by itself or by ending on mirror walls. It also refuses one that does not lie in
/// one transparent medium in front of the perfectly matched layer (PML).
/// </summary>
internal sealed class FarCurve
{
    private readonly Model model;

    // Each connected piece of the curve is held as a polyline.
    private readonly List<List<Point>> pieces;

    // This is the medium that surrounds the curve, and a point at which it is found.
    private readonly (Medium Medium, Point At) around;

    // These are the monitors' positive angular frequencies, in the solver's units.
    private readonly double[] omegas;

    public FarCurve(Model model, Monitors monitors)
    {
        this.model = model;
        Name = monitors.FarField!;
        Mesh mesh = model.Mesh;
        InputException Refusal(string fault) =>
            monitors.Origin.Error($"the far field's curve {Names.Quote(Name)} {fault}");
        if (mesh.Seams is not null || (model.Layer is null && !model.System.Walls.Contains(Wall.Absorbing)))
        {
            throw monitors.Origin.Error(mesh.Seams is null
                ? "a far field needs an open domain. Add a [pml]."
                : "a periodic cell has orders in place of a far field: `kite solve` gives them for a [plane_wave].");
        }

        if (monitors.FarFieldAngles < 4 || (double)monitors.FarFieldAngles * monitors.Frequencies.Count > 5e6)
        {
            throw monitors.Origin.Error(
                "a far field takes at least 4 angles, and up to 5e6 at all frequencies together.");
        }

        Mirrors = new(model.System, monitors.Origin);
        pieces = Outlines.Pieces(model, Name, monitors.Origin);
        foreach (Point at in pieces.SelectMany(piece => piece).Where(Mirrors.Hide))
        {
            throw Refusal($"reaches behind a mirror wall, at {at}. Let it end on that wall.");
        }

        Point[] ends = [.. pieces.SelectMany(piece => new[] { piece[0], piece[^1] })];
        double slack = 1e-6 * (pieces[0][0] - pieces[0][pieces[0].Count / 2]).Length;
        foreach (Point end in ends.Where(end =>
            Mirrors.At(end) is null && ends.Count(other => (other - end).Length <= slack) < 2))
        {
            throw Refusal($"is not closed: it ends at {end}, which is on no mirror wall. Close it inside the mesh.");
        }

        if (model.Trace(Name, monitors.Origin) is null && pieces.Count > 1 && !pieces.TrueForAll(Outlines.IsClosed))
        {
            throw Refusal("has several pieces that end on walls. Draw one around all that radiates.");
        }

        foreach (Point at in pieces.SelectMany(piece => piece).Where(at => model.Layer?.Depth(at) > 1e-6))
        {
            throw Refusal($"lies in the PML at {at}. Draw it smaller, or enlarge the mesh.");
        }

        // The fields that the integral needs are continuous across an interface, so the curve may be the device's own
        // surface. The surrounding medium is therefore taken from a cell far outside.
        Outside = [.. Enumerable.Range(0, mesh.CellCount).Where(cell => !Holds(mesh.Centre(cell)))];
        int far = Outside.Length > 0
            ? Outside.MaxBy(cell => Mirrors.Away.Dot(mesh.Centre(cell)))
            : throw Refusal("leaves no cell outside it. Draw it smaller.");
        around = (model.System.Media[far].Interpolated(), mesh.Centre(far));
        omegas = [.. monitors.Frequencies.Where(f => f > 0).Select(f => Math.Tau * f / model.Scales.Frequency)];
        if (!omegas.All(omega => Medium(omega).IsTransparent))
        {
            throw Refusal($"needs an isotropic, lossless medium around it, but there is another at {around.At}.");
        }

        foreach (Point at in pieces.SelectMany(piece => piece))
        {
            if (!model.Locate(at, "the far field's curve", monitors.Origin).Any(place => IsPlain(place.Cell, at)))
            {
                throw Refusal($"must lie in one uniform medium, that at {around.At}, but meets another at {at}. "
                    + "Draw it around the whole device; a substrate or a guide that runs on has no such curve.");
            }
        }
    }

    public string Name { get; }

    public Mirrors Mirrors { get; }

    /// <summary>The cells whose centres lie outside the curve.</summary>
    public int[] Outside { get; }

    /// <summary>Returns the surrounding medium at an angular frequency in the solver's units.</summary>
    public PlainMedium Medium(double omega) => PlainMedium.Of(around.Medium, around.At, omega);

    /// <summary>
    /// Tells whether a cell has the surrounding medium at a point. Only the first and the last frequency are compared.
    /// </summary>
    public bool IsPlain(int cell, Point at) => omegas.Take(1).Concat(omegas.TakeLast(1))
        .All(omega => PlainMedium.Of(model.System.Media[cell].Interpolated(), at, omega).IsLike(Medium(omega)));

    /// <summary>
    /// Tells whether a point lies inside the curve, by the even–odd rule: a ray from a point inside crosses the curve
    /// an odd number of times.
    /// </summary>
    public bool Holds(Point at)
    {
        Point ray = Mirrors.Away;
        at = Mirrors.InFront(at);
        bool inside = false;
        foreach (List<Point> piece in pieces)
        {
            for (int i = 1; i < piece.Count; i++)
            {
                Point from = piece[i - 1] - at, to = piece[i] - at;
                bool rises = ray.CrossZ(to) > 0;
                bool crossesLine = rises != (ray.CrossZ(from) > 0);
                bool crossesAhead = rises == (from.CrossZ(to) > 0);
                inside ^= crossesLine && crossesAhead;
            }
        }

        return inside;
    }
}
