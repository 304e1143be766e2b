using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Gratings;

/// <summary>
/// Imposes Rayleigh's radiation condition on the open sides of a grating at one frequency: the plane wave comes in, and
/// every other diffraction order leaves or fades. Every MPI rank must make each call.
/// </summary>
/// <remarks>
/// Let f be an order's scalar field and w = u·t its tangential vector field on a side. An order that leaves has w = ζ
/// f, with the ζ of <see cref="RayleighSide"/>. That condition couples all unknowns of a side, so it stays out of the
/// sparse factorization, whose walls absorb to first order: f = Y w + g, with the admittance Y. The drive g, one number
/// for each order, is chosen so that w − ζ f = −2ζ × (the incoming f). It is found by a minimal residual method like
/// GMRES, with one solve in each iteration.
/// </remarks>
internal sealed class RayleighBoundary
{
    private const double Tolerance = 1e-12;

    /// <summary>
    /// An order is followed back through the cells of the perfectly matched layer (PML) only if it fades there by less
    /// than this exponent.
    /// </summary>
    private const double MostFading = 9;

    private readonly HarmonicSystem system;
    private readonly Grating grating;
    private readonly RayleighSide[] sides;
    private readonly (RayleighSide Side, int Index)[] orders;

    // For each order, these hold the f that comes in at its side, and the drive g.
    private readonly Complex[] incoming;
    private readonly Complex[] drive;

    /// <param name="size">The incident wave's f at the origin.</param>
    public RayleighBoundary(Grating grating, HarmonicSystem system, double omega, double size)
    {
        this.grating = grating;
        this.system = system;
        sides = [.. grating.Sides.Select(side => new RayleighSide(grating, side, system, omega))];
        orders = [.. sides.SelectMany(side => side.Orders.Select((_, index) => (side, index)))];
        incoming = new Complex[orders.Length];
        drive = new Complex[orders.Length];
        int zeroth = Array.IndexOf(sides[0].Orders, 0);
        incoming[zeroth] = Complex.FromPolarCoordinates(size, -sides[0].Beta[zeroth].Real * sides[0].Side.Level);
        Incident = grating.Period * sides[0].Zeta[zeroth].Real * size * size / 2;
    }

    /// <summary>The mean power that falls on one period.</summary>
    public double Incident { get; }

    /// <summary>Finds the drive g of the walls, and adds it to <paramref name="loads"/>, the right-hand side.</summary>
    public void AddLoads(Amplitudes loads, HarmonicFactor factor)
    {
        Complex[] residual = [.. incoming.Select((b, m) => -2 * Zeta(m) * b / Diagonal(m))];

        // Each entry is a change of g and its image, the resulting change of w − ζ f. The images are orthonormal.
        List<(Complex[] Step, Complex[] Image)> basis = [];
        Amplitudes fields = new(system);
        double goal = Tolerance * Norm(residual);
        while (Norm(residual) > goal && basis.Count < orders.Length)
        {
            // The new direction is Arnoldi's, the last image. It cannot stall, as the residual's own direction can.
            Complex[] step = [.. basis.Count == 0 ? residual : basis[^1].Image];
            Amplitudes trial = new(system);
            Drive(trial, step);
            factor.Solve(trial, fields);
            Complex[] image = [.. Trace(fields).Select((w, m) => (w - Zeta(m) * Scalar(m, w, step)) / Diagonal(m))];

            // Gram–Schmidt orthogonalization is done twice, against rounding.
            foreach (var (earlier, earlierImage) in basis.Concat(basis))
            {
                Complex share = VectorMath.Dot<Complex>(earlierImage, image);
                VectorMath.AddScaled<Complex>(image, -share, earlierImage);
                VectorMath.AddScaled<Complex>(step, -share, earlier);
            }

            double norm = Norm(image);
            if (!(norm > 1e-14 * Norm(step)))
            {
                break;
            }

            basis.Add(([.. step.Select(x => x / norm)], [.. image.Select(x => x / norm)]));
            Complex length = VectorMath.Dot<Complex>(basis[^1].Image, residual);
            VectorMath.AddScaled<Complex>(drive, length, basis[^1].Step);
            VectorMath.AddScaled<Complex>(residual, -length, basis[^1].Image);
        }

        Drive(loads, drive);
    }

    /// <summary>Returns the orders that leave in a solution, and the balance of power.</summary>
    /// <param name="absorbed">The power that is absorbed in all cells, those of the PML included.</param>
    public OrderReading Read(Amplitudes fields, double absorbed)
    {
        List<LeavingOrder> leaving = [];
        double lost = absorbed / Incident;
        foreach (var (m, w) in Trace(fields).Index())
        {
            var (side, index) = orders[m];
            Complex f = Scalar(m, w, drive) - incoming[m], beta = side.Beta[index];
            double share = grating.Period * Zeta(m).Real * f.Magnitude * f.Magnitude / 2 / Incident;
            double fading = beta.Imaginary * side.Side.Layer;
            lost += share;
            if (beta.Real > beta.Imaginary && fading < MostFading)
            {
                Point k = side.Alpha[index] * grating.Along + beta.Real * side.Side.Normal;
                leaving.Add(new(
                    side != sides[0],
                    side.Orders[index],
                    share * Math.Exp(2 * fading),
                    Math.IEEERemainder(f.Phase - beta.Real * side.Side.Level, Math.Tau),
                    Math.Atan2(k.Y, k.X)));
            }
        }

        return new(1 - lost, [.. leaving]);
    }

    private static double Norm(Complex[] x) => Math.Sqrt(VectorMath.Dot<Complex>(x, x).Real);

    private Complex Zeta(int m) => orders[m].Side.Zeta[orders[m].Index];

    /// <summary>Returns f = Y w + g for the order with the index m.</summary>
    private Complex Scalar(int m, Complex w, Complex[] g) => orders[m].Side.Side.Admittance * w + g[m];

    /// <summary>
    /// Returns w − ζ f for g = 1 on a wall in front of empty space, which serves as a diagonal preconditioner. It is
    /// kept away from 0 for a grazing order.
    /// </summary>
    private Complex Diagonal(int m)
    {
        double admittance = orders[m].Side.Side.Admittance;
        Complex zeta = Zeta(m).Magnitude * admittance > 0.05 ? Zeta(m) : 0.05 / admittance;
        return -2 * zeta / (1 + admittance * zeta);
    }

    private void Drive(Amplitudes loads, Complex[] g)
    {
        sides[0].Drive(loads, g);
        sides.ElementAtOrDefault(1)?.Drive(loads, g.AsSpan(sides[0].Orders.Length));
    }

    /// <summary>Returns w for each order of each side, summed over the ranks.</summary>
    private Complex[] Trace(Amplitudes fields)
    {
        Complex[] w = [.. sides.SelectMany(side => side.Trace(fields))];
        system.Backend.Communicator.Sum(Scalars.Parts(w.AsSpan()));
        return w;
    }
}

/// <summary>
/// A diffraction order that propagates at one frequency. Its phase, which refers to the origin, and its direction are
/// in radians. Its efficiency is its share of the incident power.
/// </summary>
internal sealed record LeavingOrder(bool IsTransmitted, int Order, double Efficiency, double Phase, double Direction);

/// <summary>The diffraction orders that leave a grating at one frequency.</summary>
/// <param name="Imbalance">The share of the incident power that neither leaves nor is absorbed.</param>
internal sealed record OrderReading(double Imbalance, LeavingOrder[] Orders)
{
    /// <summary>Restores a reading from the numbers of <see cref="Pack"/>.</summary>
    public static OrderReading Unpack(double[] x) =>
        new(x[0],
            [.. x[1..].Chunk(5).Select(row => new LeavingOrder(row[0] > 0, (int)row[1], row[2], row[3], row[4]))]);

    /// <summary>Returns the reading as plain numbers that MPI ranks can exchange, with five for each order.</summary>
    public double[] Pack() =>
    [
        Imbalance,
        .. Orders.SelectMany(row =>
            new[] { row.IsTransmitted ? 1 : 0, row.Order, row.Efficiency, row.Phase, row.Direction }),
    ];
}
