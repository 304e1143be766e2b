using System.Numerics;
using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Gratings;

/// <summary>
/// Expands the fields on one open side of a grating into diffraction orders exp(iαs) at one frequency, where s runs
/// along the side. Let f be the scalar field and w = u·t the tangential vector field. An order that leaves has w = ζ f,
/// where ζ = β / (ωε) and β² = ω²εμ − α². The side's absorbing wall imposes f = Y w + g with the admittance Y, and
/// <see cref="RayleighBoundary"/> chooses the drive g so that the orders leave.
/// </summary>
internal sealed class RayleighSide
{
    private const int MostEvanescent = 40;

    // Each quadrature point holds its cell's position among this rank's cells, the index of its first basis function,
    // the tangential basis functions times the weight, and exp(iαs) for each order.
    private readonly List<(int Position, int First, double[] Functions, Complex[] Waves)> points = [];
    private readonly double period;

    public RayleighSide(Grating grating, OpenSide side, HarmonicSystem system, double omega)
    {
        Side = side;
        Medium = grating.Beyond(side, omega);
        period = grating.Period;
        IElement element = system.Discretization.Element;

        // The orders are all that propagate, and the evanescent ones as far as the edges resolve them.
        double step = Math.Tau / period;
        double k = omega * Medium.Index;
        double incident = grating.Tangential(omega);
        double reach = Math.Clamp(
            1.5 * Math.PI * (element.Order + 1) / side.LongestEdge, k + step, k + MostEvanescent * step);
        int first = Math.Min(0, (int)Math.Ceiling((-reach - incident) / step));
        Orders = [.. Enumerable.Range(first, Math.Max(0, (int)Math.Floor((reach - incident) / step)) - first + 1)];
        Alpha = [.. Orders.Select(order => incident + order * step)];
        Beta = [.. Alpha.Select(alpha => Complex.Sqrt(omega * omega * Medium.Epsilon * Medium.Mu - alpha * alpha))
            .Select(root => root.Imaginary < -root.Real ? -root : root)];
        Zeta = [.. Beta.Select(beta => beta / (omega * Medium.Epsilon))];
        foreach (int edge in side.Edges)
        {
            var (cell, start) = Math.DivRem(edge, element.Shape.Corners);
            for (int half = 0, position = system.PositionOf(cell); half < 2 && position >= 0; half++)
            {
                // Each half of the edge is a side of a corner, the part of the cell at one vertex. For a test function
                // v with reference components e₁ and e₂, v·t ds is e₁ dξ on side 0 of a corner, and −e₂ dξ on side 1.
                int corner = half == 0 ? start : element.Shape.Next(start);
                var (rule, table) = system.Masses(FieldKind.Electric).Integrals.Rules.Side(half);
                for (int q = 0; q < rule.Count; q++)
                {
                    double s = grating.Along.Dot(system.System.Mesh.Map(new(cell, corner, rule.Points[q])).Position);
                    double weight = (1 - 2 * half) * rule.Weights[q];
                    points.Add((
                        position,
                        element.Electric.Support(corner).First,
                        Array.ConvertAll(table.Values(corner, q, half).ToArray(), value => weight * value),
                        Array.ConvertAll(Alpha, alpha => Complex.FromPolarCoordinates(1, alpha * s))));
                }
            }
        }
    }

    public OpenSide Side { get; }

    /// <summary>The medium beyond the side.</summary>
    public PlainMedium Medium { get; }

    /// <summary>The numbers of the orders, ascending. The other arrays follow this one.</summary>
    public int[] Orders { get; }

    /// <summary>The wave number α of each order along the side.</summary>
    public double[] Alpha { get; }

    /// <summary>The wave number β of each order along the outward normal.</summary>
    public Complex[] Beta { get; }

    /// <summary>The ratio ζ = w / f of each order when it leaves.</summary>
    public Complex[] Zeta { get; }

    /// <summary>
    /// Adds −∮ g v·t ds to <paramref name="loads"/>, the right-hand side, for each test function v. The drive g is
    /// given by its coefficient for each order.
    /// </summary>
    public void Drive(Amplitudes loads, ReadOnlySpan<Complex> g)
    {
        foreach (var (position, first, functions, waves) in points)
        {
            Complex value = 0;
            for (int m = 0; m < waves.Length; m++)
            {
                value += g[m] * waves[m];
            }

            Span<Complex> load = loads[FieldKind.Electric, position][first..];
            for (int i = 0; i < functions.Length; i++)
            {
                load[i] -= value * functions[i];
            }
        }
    }

    /// <summary>
    /// Returns the Fourier coefficient of w for each order, integrated over this MPI rank's edges alone.
    /// </summary>
    public Complex[] Trace(Amplitudes fields)
    {
        var w = new Complex[Orders.Length];
        foreach (var (position, first, functions, waves) in points)
        {
            Complex value = 0;
            Span<Complex> u = fields[FieldKind.Electric, position][first..];
            for (int i = 0; i < functions.Length; i++)
            {
                value += u[i] * functions[i];
            }

            for (int m = 0; m < w.Length; m++)
            {
                w[m] += value * Complex.Conjugate(waves[m]) / period;
            }
        }

        return w;
    }
}
