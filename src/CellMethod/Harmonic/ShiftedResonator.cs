using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// The shift-and-invert operator with which <see cref="ResonanceSearch"/> finds complex frequencies ω near a shift σ.
/// The equations without sources are written as (A + ω B) x = 0. The operator is |σ| (A + σ B)⁻¹ B, whose eigenvalues
/// are |σ| / (σ − ω), so the nearest resonances have the largest ones.
/// The poles of a dispersive material make the equations rational in ω. With the partial fractions ω χ(ω) = Σ
/// r / (ω − z) of the susceptibility χ, one more field for each root z makes them linear, and the cells eliminate those
/// fields again. The vector x holds the electric field u, the magnetic field f and those further fields, scaled so that
/// |x|² is about an energy.
/// </summary>
internal sealed class ShiftedResonator : IDisposable
{
    private readonly HarmonicSystem system;
    private readonly HarmonicFactor factor;
    private readonly Part[][] parts;
    private readonly Amplitudes loads;
    private readonly Amplitudes solution;
    private readonly int refinements;
    private Complex[]? work;

    /// <summary>Factors the system at the shift. Every MPI rank must call this, and each of the methods too.</summary>
    public ShiftedResonator(HarmonicSystem system, Complex shift, ComplexMesh mesh, Point bloch)
    {
        this.system = system;
        factor = new(system, shift, mesh, bloch);
        loads = new(system);
        solution = new(system);
        parts = new Part[system.Cells.Length][];
        system.ForEach(position =>
            parts[position] = [.. HarmonicSystem.Fields.Select(field => PartOf(field, position))]);
        int length = 0;
        foreach (Part part in parts.SelectMany(cell => cell))
        {
            part.First = length;
            length = checked(length + part.Size * (1 + part.Roots.Length));
        }

        ICommunicator ranks = system.Backend.Communicator;
        double[] lengths = new double[ranks.Size];
        lengths[ranks.Rank] = length;
        ranks.Sum(lengths);
        Map = new(IndexRange.Of(Array.ConvertAll(lengths, count => (int)count), ranks.Rank), ranks, Apply);
        Load(Start(0));
        refinements = factor.SolveChecked(loads, solution).Refinements;
        Pairs = new(Map, system.Backend.CreateDominantIteration(), Start);
    }

    /// <summary>The operator itself.</summary>
    public ComplexMap Map { get; }

    /// <summary>The operator's eigenpairs of largest magnitude, which are found on demand.</summary>
    public DominantPairs Pairs { get; }

    /// <summary>Returns the frequency ω of an eigenpair of the operator.</summary>
    public Complex Omega(DominantPair pair) => factor.Omega - factor.Omega.Magnitude / pair.Value;

    /// <summary>
    /// Returns the least magnitude of the operator's eigenvalues whose ω lies within a distance of the shift.
    /// </summary>
    public double Floor(double distance) => factor.Omega.Magnitude / distance;

    /// <summary>Returns u and f of an eigenpair, without the scaling.</summary>
    public Amplitudes Fields(DominantPair pair)
    {
        var fields = new Amplitudes(system);
        ForEach((position, part) =>
            VectorMath.AddScaled(fields[part.Field, position], 1 / part.Scale, part.Of(pair.Vector.AsSpan())));
        return fields;
    }

    /// <summary>
    /// Tells whether an eigenpair has no f, and so is a field of charges alone. Such a field can have any shape; it
    /// rests, relaxes, or oscillates where ε(ω) = 0.
    /// </summary>
    public bool IsCurlFree(DominantPair pair)
    {
        Complex squaredNorm = system.Sum(position =>
        {
            Part magnetic = parts[position][1];
            return VectorMath.Dot(magnetic.Of(pair.Vector.AsSpan()), magnetic.Of(pair.Vector.AsSpan()));
        });
        return squaredNorm.Real < 1e-14;
    }

    public void Dispose() => factor.Dispose();

    /// <summary>
    /// Returns the roots z and residues r of one pole's partial fractions: one for a Drude pole, and two for a Lorentz
    /// pole.
    /// </summary>
    private static IEnumerable<(Complex Root, Complex Residue)> Roots(Pole pole)
    {
        double square = pole.Resonance * pole.Resonance;
        double split = square - pole.Damping * pole.Damping / 4;
        Complex middle = new(0, -pole.Damping / 2);

        // A double root is split in two, by so little that χ changes by 1e-10.
        Complex half = Complex.Sqrt(Math.Abs(split) < 1e-10 * square ? 1e-10 * square : split);
        return pole.Resonance == 0
            ? [(2 * middle, -pole.Weight)]
            : [.. new[] { half, -half }.Select(side => (middle + side, -pole.Weight * (middle + side) / (2 * side)))];
    }

    private Part PartOf(FieldKind field, int position)
    {
        int cell = system.Cells[position];
        Medium medium = system.System.Media[cell];
        CellMass mass = system.Masses(field).Instant(cell, factor.Mesh);
        mass = mass with { Factor = mass.Factor * new Complex(1, medium.Dispersion(field)?.LossTangent ?? 0) };
        ComplexBlock block = mass.Blocks.Direct[0];
        double diagonal = Enumerable.Range(0, block.Real.Rows).Average(i => (mass.Factor * block[i, i]).Magnitude);
        (Complex, Complex)[] roots = [.. medium.Poles(field).Where(pole => pole.Weight > 0).SelectMany(Roots)];
        CellMass plain = roots.Length > 0 ? system.Masses(field).Plain(cell, factor.Mesh) : default;
        return new(field, system.Discretization.Element.Space(field).Size, Math.Sqrt(diagonal), mass, plain, roots);
    }

    /// <summary>
    /// Returns a start vector with noise in f alone, which has no share of the curl-free fields. The noise does not
    /// depend on how the cells are divided among ranks.
    /// </summary>
    private Complex[] Start(int seed)
    {
        var start = new Complex[Map.Range.Count];
        ForEach((position, part) =>
        {
            ulong index = ((ulong)seed << 44) + 2 * (ulong)system.Cells[position] * (ulong)part.Size;
            foreach (ref Complex entry in part.Field == FieldKind.Magnetic ? part.Of(start.AsSpan()) : [])
            {
                entry = new(Noise.At(index), Noise.At(index + 1));
                index += 2;
            }
        });
        return start;
    }

    /// <summary>
    /// Writes the right-hand side of the solve that applies the operator to x: −i |σ| (M_∞ x − M_1 Σ r p / (σ − z)).
    /// M_∞ is the mass at infinite frequency and M_1 that of the material 1. The field p of a root is stored multiplied
    /// by σ − z.
    /// </summary>
    private void Load(Complex[] x) => ForEach((position, part) =>
    {
        Span<Complex> load = loads[part.Field, position], sum = stackalloc Complex[part.Size];
        Complex weight = new(0, -factor.Omega.Magnitude / part.Scale);
        load.Clear();
        part.Mass.AddProduct(weight, part.Of(x.AsSpan()), load);
        for (int k = 0; k < part.Roots.Length; k++)
        {
            Complex gap = factor.Omega - part.Roots[k].Root;
            VectorMath.AddScaled(sum, -part.Roots[k].Residue / (gap * gap), part.Of(x.AsSpan(), k + 1));
        }

        if (part.Roots.Length > 0)
        {
            part.Plain.AddProduct(weight, sum, load);
        }
    });

    /// <summary>
    /// Sets y to the operator times x. It solves for u and f, and updates the roots' fields from them.
    /// </summary>
    private void Apply(ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        Complex[] state = work ??= new Complex[x.Length];
        x.CopyTo(state);
        Load(state);
        factor.Solve(loads, solution);
        for (int step = 0; step < refinements; step++)
        {
            factor.Refine(loads, solution);
        }

        ForEach((position, part) =>
        {
            for (int k = 0; k <= part.Roots.Length; k++)
            {
                Complex kept = k == 0 ? 0 : factor.Omega.Magnitude / (factor.Omega - part.Roots[k - 1].Root);
                Span<Complex> values = part.Of(state.AsSpan(), k), solved = solution[part.Field, position];
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = kept * values[i] + part.Scale * solved[i];
                }
            }
        });
        state.CopyTo(y);
    }

    private void ForEach(Action<int, Part> job) => system.ForEach(position =>
    {
        job(position, parts[position][0]);
        job(position, parts[position][1]);
    });

    /// <summary>One field of one cell within x, where it is followed by the fields of its roots.</summary>
    /// <param name="Scale">The factor by which x exceeds the field's coefficients.</param>
    /// <param name="Mass">The mass M_∞, with the loss tangent.</param>
    /// <param name="Plain">The mass M_1, if there are roots.</param>
    private sealed record Part(
        FieldKind Field, int Size, double Scale, CellMass Mass, CellMass Plain, (Complex Root, Complex Residue)[] Roots)
    {
        public int First { get; set; }

        /// <summary>
        /// Returns the field itself within x for the index 0, and that of root k for the index k + 1.
        /// </summary>
        public Span<Complex> Of(Span<Complex> x, int index = 0) => x.Slice(First + index * Size, Size);
    }
}
