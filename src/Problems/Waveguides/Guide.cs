using System.Collections.Concurrent;
using System.Numerics;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// A port that has been placed on its mesh, with the modes of its waveguide at each frequency. It converts between
/// fields on the port's lines and the amplitudes of the waves that enter and leave. The modes are solved for once for
/// each frequency, and several threads may ask for them.
/// </summary>
/// <remarks>
/// Here f is the solver's scalar field, u·t its vector field along the port, and φ and χ are the profiles of a
/// <see cref="GuidedMode"/>.
/// </remarks>
internal sealed class Guide(Port port, PortPlanes planes, Physics physics)
{
    /// <summary>
    /// A port on the boundary also absorbs this many evanescent modes exactly, if its cells resolve them.
    /// </summary>
    private const int Evanescent = 12;

    private readonly ConcurrentDictionary<double, (GuidedMode[] Modes, int Propagating)> known = [];

    public Port Port => port;

    public PortPlanes Planes => planes;

    public CrossSection Section => planes.Section;

    /// <summary>
    /// The signs that turn amplitudes of f into the reported ones, which are those of the electric field or the
    /// pressure. They differ from 1 only for the polarization Hz, where the electric field is u along the section.
    /// </summary>
    public (int Incoming, int Outgoing) Signs => physics != Physics.Hz ? (1, 1)
        : Stroke.Left(planes.Inward).Dot(Section.Along) > 0 ? (1, -1) : (-1, 1);

    /// <summary>
    /// Returns the modes that the port asks for. On the boundary they are followed by all others that it absorbs.
    /// </summary>
    public GuidedMode[] Modes(double omega) => known.GetOrAdd(omega, Solve).Modes;

    /// <summary>Returns the number of the guide's modes that propagate.</summary>
    public int Propagating(double omega) => known.GetOrAdd(omega, Solve).Propagating;

    /// <summary>Returns a mode's φ and χ at each quadrature point of a line.</summary>
    public (Complex Phi, Complex Chi)[] Profile(GuidedMode mode, PortPlane plane) =>
        Array.ConvertAll(plane.Points, point => mode.Profile(Section.Coordinate(point.Position)));

    /// <summary>
    /// Returns the share of a mode's power that passes through the port. It is less than 1 if the mode's tails reach
    /// past an open end.
    /// </summary>
    public Complex Coverage(GuidedMode mode) => !Section.IsOpen ? 1 : Profile(mode, planes.Reading)
        .Zip(planes.Reading.Points, (value, point) => value.Phi * value.Chi * point.Element.Length)
            .Aggregate(Complex.Add);

    /// <summary>Returns a mode's incoming and outgoing waves, referred to the port's own curve.</summary>
    /// <param name="scalar">The integral ∫ χ f ds on the line where the port reads.</param>
    /// <param name="vector">The integral ∫ φ u·t ds on that line.</param>
    public PowerWaves Split(GuidedMode mode, double omega, Complex scalar, Complex vector)
    {
        Complex unit = 2 * Coverage(mode) * mode.UnitPower;
        Complex turn = Advance(mode, omega, planes.Reading);
        return !mode.Propagates ? default : new(
            Signs.Incoming * (scalar + vector / mode.Index) / (unit * turn),
            Signs.Outgoing * (scalar - vector / mode.Index) * turn / unit);
    }

    /// <summary>
    /// Returns the amplitude of φ that an incoming wave of unit power has on the line where the port sends.
    /// </summary>
    public Complex Launch(GuidedMode mode, double omega) =>
        Signs.Incoming * mode.UnitPower * Advance(mode, omega, planes.Sending);

    /// <summary>Returns the factor exp(iβx) that an incoming wave gains from the port's curve to a line.</summary>
    private static Complex Advance(GuidedMode mode, double omega, PortPlane plane) =>
        Complex.Exp(Complex.ImaginaryOne * omega * mode.Index * plane.Offset);

    private (GuidedMode[], int) Solve(double omega)
    {
        foreach (Stratum stratum in Section.Strata)
        {
            var (along, across, scalar) = Section.Response((stratum.From + stratum.To) / 2, omega);
            if (!(Math.Min(along.Real, across.Real) > Math.Abs(along.Imaginary))
                || !(Math.Abs(scalar.Real) > Math.Abs(scalar.Imaginary)))
            {
                throw port.Error(
                    $"cuts a metal or a very lossy material at {Section.At((stratum.From + stratum.To) / 2)}. "
                    + "The modes of such a guide are not supported. End the port on a pec wall, or put it in a "
                    + "dielectric guide.");
            }
        }

        int extra = planes.IsOnBoundary && !Section.IsOpen ? Evanescent : 0;
        int resolved = planes.Reading.Points.Length / 3;
        int Count(int propagating) => !planes.IsOnBoundary ? port.Modes
            : Math.Max(Math.Max(port.Modes, propagating), Math.Min(propagating + extra, resolved));
        return ModeSolver.Solve(Section, omega, Count, Section.IsOpen ? 0 : port.Modes + extra);
    }
}

/// <summary>
/// The amplitudes of one mode toward the device and away from it. Their squared magnitudes are powers.
/// </summary>
internal readonly record struct PowerWaves(Complex Incoming, Complex Outgoing);
