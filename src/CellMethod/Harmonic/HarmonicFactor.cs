using System.Buffers;
using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// A <see cref="HarmonicSystem"/> factored at one complex ω and one Bloch vector, for any number of loads. Each
/// cell eliminates u, which leaves (Tᵀ M_ε⁻¹ T − ω² M_μ) y = −iω (b, c) − Tᵀ M_ε⁻¹ a, and then f. Collective.
/// </summary>
internal sealed class HarmonicFactor : IDisposable
{
    private const int MostRefinements = 5;

    private readonly HarmonicSystem system;
    private readonly CellMass[,] masses;
    private readonly Front<Complex>?[] fronts;
    private readonly Complex[] phases;
    private readonly Complex[] tails;
    private readonly Complex[] shared;
    private readonly ISparseFactor<Complex> factor;
    private readonly Complex minusIOmega;

    public HarmonicFactor(HarmonicSystem system, Complex omega, ComplexMesh mesh, Point bloch)
    {
        (this.system, Omega, Mesh, minusIOmega) = (system, omega, mesh, -Complex.ImaginaryOne * omega);
        phases = system.Phases(bloch);
        (tails, shared) = (new Complex[phases.Length], new Complex[system.Pattern.Range.Count]);
        masses = new CellMass[2, system.Cells.Length];
        fronts = new Front<Complex>[system.Cells.Length];
        var cliques = new Complex[fronts.Length][];
        system.ForEach(position => cliques[position] = Eliminate(position));
        bool broken = system.Backend.Communicator.Max(fronts.Count(front => front is null)) > 0;
        factor = (broken ? null : system.Solver.Factor(cliques, definite: false)) ?? throw new ComputationException(
            "the system is singular at one of the frequencies: it is that of a resonance without loss, or one at "
            + "which a material's response is zero or infinite. Move the frequency a little, or add a loss.");
    }

    public Complex Omega { get; }

    public ComplexMesh Mesh { get; }

    /// <summary>M_ε(ω) or M_μ(ω) of a cell.</summary>
    public CellMass Mass(FieldKind field, int position) => masses[(int)field, position];

    /// <summary>Refines until that gains no more.</summary>
    /// <returns>The last correction relative to the solution, and how many were worth their cost.</returns>
    public (double Error, int Refinements) SolveChecked(Amplitudes loads, Amplitudes solution)
    {
        Solve(loads, solution);
        double error = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            (double before, error) = (error, Refine(loads, solution));
            if (step == MostRefinements || !(error > 1e-11 && error < before / 10))
            {
                return (error, error > before / 10 ? step - 1 : step);
            }
        }
    }

    /// <summary>One step of iterative refinement, which mends small pivots. Returns its relative size.</summary>
    public double Refine(Amplitudes loads, Amplitudes solution)
    {
        Amplitudes residual = new(system), correction = new(system);
        loads.Values.CopyTo(residual.Values, 0);
        system.ForEach(position =>
        {
            Span<Complex> u = solution[FieldKind.Electric, position], y = solution.Hybrid(position);
            Mass(FieldKind.Electric, position).AddProduct(-minusIOmega, u, residual[FieldKind.Electric, position]);
            ComplexBlock.AddProduct(system.Template, 1, y, residual[FieldKind.Electric, position]);
            Mass(FieldKind.Magnetic, position).AddProduct(-minusIOmega, y, residual.Hybrid(position));
            ComplexBlock.AddProduct(system.Transposed, -1, u, residual.Hybrid(position));
        });
        Solve(residual, correction);
        VectorMath.AddScaled<Complex>(solution.Values, 1, correction.Values);
        return Norm(correction) is var change and not 0 ? change / Norm(solution) : 0;
    }

    /// <summary>Without refinement.</summary>
    public void Solve(Amplitudes loads, Amplitudes solution)
    {
        int count = system.Pattern.CliqueSize;
        system.ForEach(position =>
        {
            Span<Complex> u = solution[FieldKind.Electric, position], y = solution.Hybrid(position);
            u.Clear();
            y.Clear();
            Mass(FieldKind.Electric, position).AddQuotient(1 / minusIOmega, loads[FieldKind.Electric, position], u);
            VectorMath.AddScaled(y, minusIOmega, loads.Hybrid(position));
            ComplexBlock.AddProduct(system.Transposed, -minusIOmega, u, y);
            fronts[position]!.Forward(y);
            for (int i = 0, at = position * count; i < count; i++, at++)
            {
                tails[at] = Complex.Conjugate(phases[at]) * y[y.Length - count + i];
            }
        });
        system.Gather.ApplyTransposed(tails, shared);
        factor.Solve(shared);
        system.Gather.Apply(shared, tails);
        system.ForEach(position =>
        {
            Span<Complex> y = solution.Hybrid(position), curl = stackalloc Complex[system.Template.Rows];
            for (int i = 0, at = position * count; i < count; i++, at++)
            {
                y[y.Length - count + i] = phases[at] * tails[at];
            }

            fronts[position]!.Backward(y);
            ComplexBlock.AddProduct(system.Template, 1, y, curl);
            Mass(FieldKind.Electric, position)
                .AddQuotient(1 / minusIOmega, curl, solution[FieldKind.Electric, position]);
        });
    }

    /// <summary>
    /// About |ω| over its distance from the nearest resonance that a solution holds, by a step of inverse iteration.
    /// </summary>
    public double Gain(Amplitudes solution)
    {
        Amplitudes loads = new(system), next = new(system);
        system.ForEach(position => Array.ForEach(HarmonicSystem.Fields, field => system.Masses(field)
            .Instant(system.Cells[position], Mesh)
                .AddProduct(Omega, solution[field, position], loads[field, position])));
        Solve(loads, next);
        return Norm(next) is var norm and not 0 ? norm / Norm(solution) : 0;
    }

    public void Dispose() => factor.Dispose();

    private double Norm(Amplitudes x) => Math.Sqrt(system.Sum(position => HarmonicSystem.Fields.Sum(
        field => Mass(field, position).Form(x[field, position], x[field, position]).Magnitude)).Real);

    /// <summary>Returns the cell's share of the multipliers' system.</summary>
    private Complex[] Eliminate(int position)
    {
        int size = system.Template.Columns, count = system.Pattern.CliqueSize, scalars = size - count;
        CellMass vector = masses[0, position] = system.Masses(FieldKind.Electric)
            .At(system.Cells[position], Omega, Mesh);
        CellMass scalar = masses[1, position] = system.Masses(FieldKind.Magnetic)
            .At(system.Cells[position], Omega, Mesh);
        Complex[] matrix = ArrayPool<Complex>.Shared.Rent(size * size), clique = new Complex[count * count];
        vector.Blocks.Stiffness(system.Template, 1 / vector.Factor, matrix);
        Array.ForEach(scalar.Blocks.Direct, block => block.AddTo(matrix, size, -Omega * Omega * scalar.Factor));
        fronts[position] = Front.General(matrix, size, scalars);
        ReadOnlySpan<Complex> own = phases.AsSpan(position * count, count);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                clique[i * count + j] = Complex.Conjugate(own[i]) * matrix[(scalars + i) * size + scalars + j] * own[j];
            }
        }

        ArrayPool<Complex>.Shared.Return(matrix);
        return clique;
    }
}
