using System.Numerics;
using System.Runtime.InteropServices;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Waveguides;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace KiteVerify.Problems.Steady;

/// <summary>
/// Computes the S-matrix of a problem's waveguide ports at one frequency, reusing that frequency's factorization for
/// every mode. Every MPI rank must make each call.
/// </summary>
/// <remarks>
/// Here f is the scalar field, u·t the vector field along a port, and φ and χ are the profiles of a
/// <see cref="GuidedMode"/>. A "load" is a right-hand side. A port on the boundary is an absorbing wall of impedance Z
/// with f = g − Z u·t, whose drive g makes it exact for the port's modes. With f = Σ c φ and u·t = Σ d χ, a mode of
/// effective index n and incoming amplitude A has d = n (2A − c), and g = Σ (c φ + Z d χ). The coefficients c follow
/// from a small dense system.
/// </remarks>
internal sealed class PortSolver
{
    private readonly PortSet ports;
    private readonly HarmonicSystem system;
    private readonly HarmonicFactor factor;
    private readonly double omega;
    private readonly Line[] lines;

    // These are the modes of the ports on the boundary; for each of them, the overlaps that c = 1 causes in all modes;
    // and the matrix of the conditions on the c.
    private readonly Line[] matched;
    private readonly Overlap[][] responses;
    private readonly Matrix? conditions;

    // This is the number of steps of iterative refinement that a solve needs, once a solve has shown it.
    private int? refinements;

    public PortSolver(PortTraces traces, HarmonicFactor factor)
    {
        ports = traces.Ports;
        system = traces.System;
        this.factor = factor;
        omega = factor.Omega.Real;
        List<Line> all = [];
        foreach (Guide guide in ports.Guides)
        {
            foreach (GuidedMode mode in guide.Modes(omega))
            {
                all.Add(new Line(all.Count, guide, mode, guide.Profile(mode, guide.Planes.Reading), traces.Of(guide)));
            }
        }

        lines = [.. all];
        matched = Array.FindAll(lines, line => line.Guide.Planes.IsOnBoundary);
        responses = Array.ConvertAll(matched, line => Respond(loads => line.AddWall(loads, 1, -line.Mode.Index)));
        conditions = matched.Length == 0 ? null : Matrix.Build.Dense(
            matched.Length, matched.Length, (i, j) =>
                responses[j][matched[i].Index].Vector + (i == j ? matched[i].Mode.Index : 0));
    }

    /// <summary>Builds the result from the numbers that <see cref="Complete"/> returned at each frequency.</summary>
    public static Scattering Gather(PortSet ports, IEnumerable<double[]> packed)
    {
        Complex[][] all = [.. packed.Select(parts => MemoryMarshal.Cast<double, Complex>(parts.AsSpan()).ToArray())];
        int head = 2 * ports.Channels.Length;
        return new(
            ports,
            [.. all.Select(each => each[..head].Chunk(2).Select(pair => new PowerWaves(pair[0], pair[1])).ToArray())],
            [.. all.Select(each => each[head..])]);
    }

    /// <summary>
    /// Adds to <paramref name="loads"/> the launched mode at unit power, and the drives that let all waves leave
    /// through the ports on the boundary.
    /// </summary>
    /// <returns>
    /// Packed holds the incoming and outgoing wave of each mode and then S, as real numbers. Excess is what must be
    /// added to the loads' work and to the walls' loss, so that they count the power that enters and that leaves.
    /// </returns>
    public (double[] Packed, double Excess) Complete(Amplitudes loads)
    {
        var (waves, excess) = Drive(loads, ports.Launched, 1 / Math.Sqrt(ports.Scales.Power));
        Complex[] all = [.. waves.SelectMany(wave => new[] { wave.Incoming, wave.Outgoing }), .. ScatteringMatrix()];
        return (Scalars.Parts(all.AsSpan()).ToArray(), excess);
    }

    /// <summary>
    /// Returns S column after column. Each propagating mode is launched in turn, and S is the matrix of the outgoing
    /// waves times the inverse of that of the incoming ones. So what a matched layer reflects does not count.
    /// </summary>
    private Complex[] ScatteringMatrix()
    {
        int count = ports.Channels.Length;
        int[] propagating =
            [.. Enumerable.Range(0, count).Where(index => ports.Channels[index].Mode(omega).Propagates)];
        PowerWaves[][] waves =
            Array.ConvertAll(propagating, index => Drive(new(system), ports.Channels[index], 1).Waves);
        Matrix Of(Func<PowerWaves, Complex> part) =>
            Matrix.Build.Dense(propagating.Length, propagating.Length, (i, j) => part(waves[j][propagating[i]]));
        var matrix = new Complex[count * count];
        if (propagating.Length == 0)
        {
            return matrix;
        }

        Matrix scattering = Of(wave => wave.Outgoing) * Of(wave => wave.Incoming).Inverse();
        foreach (var (i, j, value) in scattering.EnumerateIndexed())
        {
            matrix[propagating[j] * count + propagating[i]] = value;
        }

        return matrix;
    }

    /// <summary>
    /// Adds to <paramref name="loads"/> a wave that enters in one channel, if any, and the drives of the ports on the
    /// boundary. Returns the resulting waves in all channels, and the excess power of <see cref="Complete"/>.
    /// </summary>
    private (PowerWaves[] Waves, double Excess) Drive(Amplitudes loads, Channel? channel, double amplitude)
    {
        Line? sent = channel is not null && channel.Mode(omega).Propagates ? LineOf(channel) : null;
        Complex launch = amplitude * sent?.Guide.Launch(sent.Mode, omega) ?? 0;
        sent?.AddIncoming(loads, launch);
        Overlap[] seen = Respond(copy => loads.Values.CopyTo(copy.Values, 0));
        Complex Incoming(Line line) => line == sent ? launch : 0;
        Complex[] c = conditions?.Solve(Matrix.Build.Dense(matched.Length, 1, (i, _) =>
            2 * matched[i].Mode.Index * Incoming(matched[i]) - seen[matched[i].Index].Vector)).Column(0)
                .ToArray() ?? [];
        foreach (var (j, line) in matched.Index())
        {
            line.AddWall(loads, c[j], -line.Mode.Index * c[j]);
            seen = [.. seen.Zip(responses[j], (sum, term) => sum.Plus(c[j], term))];
        }

        double excess = sent?.Guide.Planes.IsOnBoundary == true ? amplitude * amplitude : 0;
        foreach (var (j, line) in matched.Index())
        {
            Overlap own = seen[line.Index] with { Scalar = c[j] };
            seen[line.Index] = own;
            excess -= (c[j] * own.Work + line.Mode.Index * (2 * Incoming(line) - c[j]) * own.WallWork).Real / 2;
        }

        PowerWaves WavesOf(Channel each)
        {
            Overlap overlap = seen[LineOf(each).Index];
            return each.Guide.Split(each.Mode(omega), omega, overlap.Scalar, overlap.Vector);
        }

        return (Array.ConvertAll(ports.Channels, each => WavesOf(each)), excess);
    }

    private Line LineOf(Channel channel) =>
        lines.Where(line => line.Guide == channel.Guide).ElementAt(channel.Number - 1);

    /// <summary>
    /// Solves for the loads that an action fills in, and returns the solution's overlap with each mode.
    /// </summary>
    private Overlap[] Respond(Action<Amplitudes> load)
    {
        Amplitudes loads = new(system), fields = new(system);
        load(loads);
        if (refinements is null)
        {
            // A load that vanishes tells nothing about the accuracy of the factorization.
            var (error, needed) = factor.SolveChecked(loads, fields);
            refinements = error > 0 ? needed : null;
        }
        else
        {
            factor.Solve(loads, fields);
            for (int step = 0; step < refinements; step++)
            {
                factor.Refine(loads, fields);
            }
        }

        // The modes of one port share its traces, which are read only once.
        List<Overlap> overlaps = [];
        foreach (var ofPort in lines.GroupBy(line => line.Traces.Reading))
        {
            var f = ofPort.Key.Read(fields, FieldKind.Magnetic);
            var u = ofPort.Key.Read(fields, FieldKind.Electric);
            overlaps.AddRange(ofPort.Select(line => line.Project(f, u)));
        }

        return [.. overlaps];
    }

    /// <summary>
    /// The integrals of a solution against one mode along its port: in this order ∫ χ f ds, ∫ φ u·t ds, ∫ φ u*·t ds and
    /// ∫ Z χ u*·t ds. The last two give the power.
    /// </summary>
    private readonly record struct Overlap(Complex Scalar, Complex Vector, Complex Work, Complex WallWork)
    {
        public Overlap Plus(Complex c, Overlap other) => new(
            Scalar + c * other.Scalar,
            Vector + c * other.Vector,
            Work + Complex.Conjugate(c) * other.Work,
            WallWork + Complex.Conjugate(c) * other.WallWork);
    }

    /// <summary>
    /// One mode of one port, with its profile at the quadrature points of the line on which the port reads.
    /// </summary>
    private sealed record Line(
        int Index, Guide Guide, GuidedMode Mode, (Complex Phi, Complex Chi)[] Profile,
        (CurveTraces Sending, CurveTraces Reading) Traces)
    {
        private readonly double[] impedances = Array.ConvertAll(
            Guide.Planes.Reading.Points, point =>
                Guide.Section.WallImpedance(Guide.Section.Coordinate(point.Position)));

        /// <summary>Adds the wall's drive g = c φ + Z d χ to the loads.</summary>
        public void AddWall(Amplitudes loads, Complex c, Complex d) =>
            Traces.Reading.AddLoad(loads, FieldKind.Electric, q =>
                c * Profile[q].Phi + d * impedances[q] * Profile[q].Chi);

        /// <summary>
        /// Adds an incoming wave to the loads: as a drive of the wall on the boundary, and otherwise as two current
        /// sheets that radiate toward the device alone.
        /// </summary>
        public void AddIncoming(Amplitudes loads, Complex amplitude)
        {
            if (Guide.Planes.IsOnBoundary)
            {
                AddWall(loads, 0, 2 * Mode.Index * amplitude);
                return;
            }

            var profile = Guide.Profile(Mode, Guide.Planes.Sending);
            Traces.Sending.AddLoad(loads, FieldKind.Electric, q => amplitude * profile[q].Phi);
            Traces.Sending.AddLoad(loads, FieldKind.Magnetic, q => amplitude * Mode.Index * profile[q].Chi);
        }

        public Overlap Project(Complex[] f, Complex[] u)
        {
            Overlap sum = default;
            for (int q = 0; q < Profile.Length; q++)
            {
                var (phi, chi) = Profile[q];
                Complex conjugate = Complex.Conjugate(u[q]);
                sum = sum.Plus(1, new(chi * f[q], phi * u[q], phi * conjugate, chi * impedances[q] * conjugate));
            }

            return sum;
        }
    }
}

/// <summary>
/// For each port, the means to read the fields on its two lines and to put loads on them. They do not depend on the
/// frequency, so all frequencies share them.
/// </summary>
internal sealed class PortTraces(HarmonicSystem system, PortSet ports)
{
    private readonly Dictionary<Guide, (CurveTraces, CurveTraces)> traces = ports.Guides.ToDictionary(
        guide => guide,
        guide => (new CurveTraces(system, guide.Planes.Sending.Points),
            new CurveTraces(system, guide.Planes.Reading.Points)));

    public HarmonicSystem System => system;

    public PortSet Ports => ports;

    public (CurveTraces Sending, CurveTraces Reading) Of(Guide guide) => traces[guide];
}
