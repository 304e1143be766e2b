using System.Numerics;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// Finds the modes of a waveguide's cross-section at one frequency, for its port. The scalar field's profile φ and the
/// propagation constant β obey (φ′ / ε_across)′ + ω² μ φ = β² φ / ε_along, where "along" and "across" refer to the
/// cross-section's line. Finite elements of a degree that resolves φ to rounding turn this into (A + β² B) φ = 0.
/// </summary>
/// <remarks>
/// The lossless problem is solved first. There the negative pivots of A + β² B count the modes above β² (a Sturm
/// count), so bisection misses none, and inverse iteration gives each profile. Each mode is then followed by Rayleigh
/// quotient iteration as the losses are turned on in steps.
/// </remarks>
internal sealed class ModeSolver
{
    private const int Degree = 14;

    // The phase or the logarithm of a mode changes by at most this much over an element.
    private const double MostChange = 8;

    // The elements reach at least this many wavelengths beyond an end that has no wall.
    private const double Reach = 200;

    private static readonly Quadrature Rule = Quadrature.OnSide(0, Degree + 4);

    private readonly CrossSection section;
    private readonly double omega;
    private readonly double[] nodes;
    private readonly ChainMatrix a, b, factors;

    // These are upper bounds on the real part of β², and on the materials' loss tangent.
    private double highest, loss;

    private ModeSolver(CrossSection section, double omega, int count)
    {
        this.section = section;
        this.omega = omega;
        nodes = Nodes(count);
        a = new(Elements, Degree);
        b = new(Elements, Degree);
        factors = new(Elements, Degree);
        for (int element = 0; element < Elements; element++)
        {
            Assemble(element);
        }

        // An electric wall is the natural condition φ′ = 0. At any other end a penalty imposes φ = 0.
        a[0, 0, 0] += section.Ends[0] == Wall.Electric ? 0 : 1e40;
        a[Elements - 1, Degree, Degree] += section.Ends[1] == Wall.Electric ? 0 : 1e40;
    }

    private int Elements => nodes.Length - 1;

    /// <summary>
    /// Returns the modes by falling effective index, and the number that propagate. Each profile is positive in its
    /// first lobe.
    /// </summary>
    /// <param name="count">Takes the number of modes that propagate, and returns the number that are wanted.</param>
    /// <param name="most">
    /// The most modes that may be wanted beyond those that propagate. The elements must resolve them.
    /// </param>
    public static (GuidedMode[] Modes, int Propagating) Solve(
        CrossSection section, double omega, Func<int, int> count, int most) =>
        new ModeSolver(section, omega, most).Solve(count);

    /// <summary>
    /// Evaluates the hierarchical basis and its derivatives at x in [−1, 1]. The first and the last function are the
    /// linear hats of the two ends, and those between are the integrals of Legendre's polynomials.
    /// </summary>
    private static void Basis(double x, Span<double> values, Span<double> slopes)
    {
        values[0] = (1 - x) / 2;
        slopes[0] = -0.5;
        values[Degree] = (1 + x) / 2;
        slopes[Degree] = 0.5;
        double before = 1, present = x;
        for (int n = 1; n < Degree; n++)
        {
            double next = ((2 * n + 1) * x * present - n * before) / (n + 1);
            values[n] = (next - before) / (2 * n + 1);
            slopes[n] = present;
            before = present;
            present = next;
        }
    }

    /// <summary>Returns Σ xᵢ yᵢ without conjugation, as suits complex symmetric matrices.</summary>
    private static Complex Dot(Complex[] x, Complex[] y) => x.Zip(y, Complex.Multiply).Aggregate(Complex.Add);

    private (GuidedMode[], int) Solve(Func<int, int> count)
    {
        ChainMatrix realA = a.Damped(0), realB = b.Damped(0);

        // Counts the lossless modes whose β² is above a value.
        int Above(double square) => factors.Factor(realA, square, realB);

        // Beyond an end without a wall, a mode is bound only if β² is above ω² times this product εμ.
        double Cladding(int end)
        {
            if (section.Ends[end] != Wall.None)
            {
                return 0;
            }

            var response = section.Response(end * section.Length, omega);
            return (response.Along * response.Scalar).Real;
        }

        int propagating = Above(omega * omega * (Math.Max(0, Math.Max(Cladding(0), Cladding(1))) + 1e-10));
        var squares = new Complex[count(propagating)];
        var vectors = new Complex[squares.Length][];
        var noise = new Random(1);
        double top = 1.01 * highest + 1e-3 * omega * omega;
        for (int m = 0; m < squares.Length; m++)
        {
            // Bracket the β² of mode m, and narrow the bracket by bisection.
            double low = -top, high = top;
            while (Above(low) <= m)
            {
                (low, high) = (4 * low, low);
            }

            for (int step = 0; step < 36; step++)
            {
                double middle = (low + high) / 2;
                (low, high) = Above(middle) > m ? (middle, high) : (low, middle);
            }

            squares[m] = (low + high) / 2;
            vectors[m] = [.. Enumerable.Range(0, a.Size).Select(_ => (Complex)(noise.NextDouble() - 0.5))];
            Iterate(realA, realB, squares, vectors, m, moveShift: false);
        }

        // Turn the losses on gradually, and follow each mode.
        for (int step = 1, steps = (int)Math.Ceiling(40 * Math.Min(loss, 1)); step <= steps; step++)
        {
            ChainMatrix lossyA = a.Damped((double)step / steps), lossyB = b.Damped((double)step / steps);
            for (int m = 0; m < squares.Length; m++)
            {
                Iterate(lossyA, lossyB, squares, vectors, m, moveShift: true);
            }
        }

        return ([.. vectors.Select((vector, m) => Mode(squares[m], vector, m < propagating))], propagating);
    }

    /// <summary>
    /// Improves <c>vectors[m]</c> and its β², <c>squares[m]</c>, by four steps of inverse iteration, and keeps the
    /// vector orthogonal to the modes before it.
    /// </summary>
    /// <param name="moveShift">
    /// Whether each step takes the Rayleigh quotient as its shift, in place of the given β².
    /// </param>
    private void Iterate(
        ChainMatrix left, ChainMatrix right, Complex[] squares, Complex[][] vectors, int m, bool moveShift)
    {
        Complex Quotient(Complex[] x) => -Dot(x, left.Times(x)) / Dot(x, right.Times(x));
        for (int step = 0; step < 4; step++)
        {
            factors.Factor(left, moveShift ? Quotient(vectors[m]) : squares[m], right);
            Complex[] x = factors.Solve(right.Times(vectors[m]));
            Complex[] weighted = right.Times(x);
            foreach (Complex[] other in vectors[..m])
            {
                Complex share = Dot(other, weighted);
                x = [.. x.Zip(other, (own, others) => own - share * others)];
            }

            Complex norm = Complex.Sqrt(Dot(x, right.Times(x)));
            vectors[m] = Array.ConvertAll(x, entry => entry / norm);
        }

        squares[m] = Quotient(vectors[m]);
    }

    private GuidedMode Mode(Complex square, Complex[] vector, bool propagates)
    {
        Complex Phi(double s)
        {
            int found = Array.BinarySearch(nodes, s);
            int element = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Elements - 1);
            Span<double> values = stackalloc double[Degree + 1], slopes = stackalloc double[Degree + 1];
            Basis(2 * (s - nodes[element]) / (nodes[element + 1] - nodes[element]) - 1, values, slopes);
            Complex sum = 0;
            for (int i = 0; i <= Degree; i++)
            {
                sum += values[i] * vector[element * Degree + i];
            }

            return sum;
        }

        Complex[] samples =
            [.. Enumerable.Range(0, 8 * Elements)
                .Select(i => Phi(double.Lerp(nodes[i / 8], nodes[i / 8 + 1], i % 8 / 8.0)))];
        double peak = samples.Max(value => value.Magnitude);
        int sign = Array.Find(samples, value => value.Magnitude > 1e-3 * peak).Real < 0 ? -1 : 1;

        (Complex Phi, Complex Chi) Profile(double s)
        {
            Complex phi = sign * Phi(s);
            return (phi, phi / section.Response(s, omega).Along);
        }

        // Of the two roots β / ω, take the one whose wave travels or decays toward +x.
        Complex root = Complex.Sqrt(square) / omega;
        return new(root.Real + root.Imaginary < 0 ? -root : root, propagates, Profile);
    }

    /// <summary>
    /// Returns the ends of the elements, which are short enough for the modes that propagate and for
    /// <paramref name="count"/> more. Beyond an open end they grow geometrically.
    /// </summary>
    private double[] Nodes(int count)
    {
        Complex Square(double s)
        {
            var response = section.Response(s, omega);
            return omega * omega * response.Along * response.Scalar;
        }

        double[] Probes(Stratum stratum) =>
            [.. Enumerable.Range(1, 9).Select(i => double.Lerp(stratum.From, stratum.To, i / 10.0))];
        double top = Math.Max(0, section.Strata.SelectMany(Probes).Max(s => Square(s).Real));
        double Rate(double s) => Math.Sqrt(top + Square(s).Magnitude) + Math.PI * (count + 1) / section.Length;
        List<double> list = [0];
        foreach (Stratum stratum in section.Strata)
        {
            bool varies = stratum.Medium.Varies(FieldKind.Electric) || stratum.Medium.Varies(FieldKind.Magnetic);
            double density = Math.Max(Probes(stratum).Max(Rate) / MostChange, varies ? 1 / section.CellSize : 0);
            int parts = (int)Math.Clamp(Math.Ceiling(density * (stratum.To - stratum.From)), 1, 1000);
            list.AddRange(Enumerable.Range(1, parts)
                .Select(i => double.Lerp(stratum.From, stratum.To, (double)i / parts)));
        }

        for (int end = 0; end < 2; end++)
        {
            double edge = end * section.Length;
            double far = MostChange / Rate(edge);
            for (; section.Ends[end] == Wall.None && far * omega < 4 * Reach * Math.Tau; far *= 4)
            {
                list.Add(edge + (2 * end - 1) * far);
            }
        }

        return [.. list.Order()];
    }

    /// <summary>
    /// Adds an element's blocks of A = ∫ (φ′ψ′ / ε_across − ω² μ φψ) ds and B = ∫ φψ / ε_along ds, for the basis
    /// functions φ and ψ.
    /// </summary>
    private void Assemble(int element)
    {
        Span<double> values = stackalloc double[Degree + 1], slopes = stackalloc double[Degree + 1];
        double length = nodes[element + 1] - nodes[element];
        for (int q = 0; q < Rule.Count; q++)
        {
            double share = 2 * Rule.Points[q].X, weight = 2 * Rule.Weights[q] * length;
            var (along, across, scalar) = section.Response(nodes[element] + share * length, omega);
            highest = Math.Max(highest, omega * omega * scalar.Real / (1 / along).Real);
            loss = Math.Max(
                loss, Math.Abs(along.Imaginary) / along.Magnitude + Math.Abs(scalar.Imaginary) / scalar.Magnitude);
            Complex stiffness = 4 * weight / (length * length) / across, mass = weight * omega * omega * scalar;
            Complex inverse = weight / along;
            Basis(2 * share - 1, values, slopes);
            for (int i = 0; i <= Degree; i++)
            {
                for (int j = 0; j <= Degree; j++)
                {
                    a[element, i, j] += slopes[i] * slopes[j] * stiffness - values[i] * values[j] * mass;
                    b[element, i, j] += values[i] * values[j] * inverse;
                }
            }
        }
    }
}
