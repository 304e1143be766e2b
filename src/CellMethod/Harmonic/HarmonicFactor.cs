using System.Buffers;
using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// A <see cref="HarmonicSystem"/> factored at one complex frequency ω and one Bloch vector, which then solves for any
/// number of loads (right-hand sides). Every MPI rank must make each call.
/// It uses static condensation. With the vector field u, the scalar field f, the Lagrange multipliers λ, y = (f, λ),
/// the template T of curl and jumps, and the loads a, b and c of the three equations, each cell first eliminates u.
/// That leaves (Tᵀ M_ε⁻¹ T − ω² M_μ) y = −iω (b, c) − Tᵀ M_ε⁻¹ a. The cell then eliminates f, and only the sparse
/// system of λ is factored by the backend.
/// </summary>
internal sealed class HarmonicFactor : IDisposable
{
    private const int MostRefinements = 5;

    private readonly HarmonicSystem system;
    private readonly CellMass[,] masses;

    /// <summary>Each cell's dense factors from the elimination of f, or null where that broke down.</summary>
    private readonly Front<Complex>?[] fronts;
    private readonly Complex[] phases;

    /// <summary>The cells' own copies of their multipliers, cell after cell.</summary>
    private readonly Complex[] tails;

    /// <summary>The multipliers that this rank owns.</summary>
    private readonly Complex[] shared;
    private readonly ISparseFactor<Complex> factor;
    private readonly Complex minusIOmega;

    public HarmonicFactor(HarmonicSystem system, Complex omega, ComplexMesh mesh, Point bloch)
    {
        this.system = system;
        Omega = omega;
        Mesh = mesh;
        minusIOmega = -Complex.ImaginaryOne * omega;
        phases = system.Phases(bloch);
        tails = new Complex[phases.Length];
        shared = new Complex[system.Pattern.Range.Count];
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

    /// <summary>Returns M_ε(ω) or M_μ(ω) of the cell at a position among this rank's cells.</summary>
    public CellMass Mass(FieldKind field, int position) => masses[(int)field, position];

    /// <summary>Solves, and then refines the solution iteratively until that gains no more.</summary>
    /// <returns>
    /// The size of the last correction relative to the solution, and how many refinements were worth their cost.
    /// </returns>
    public (double Error, int Refinements) SolveChecked(Amplitudes loads, Amplitudes solution)
    {
        Solve(loads, solution);
        double error = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            double before = error;
            error = Refine(loads, solution);
            if (step == MostRefinements || !(error > 1e-11 && error < before / 10))
            {
                return (error, error > before / 10 ? step - 1 : step);
            }
        }
    }

    /// <summary>
    /// Improves the solution by one step of iterative refinement, which mends the effect of small pivots. Returns the
    /// size of the correction relative to the solution.
    /// </summary>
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
        double change = Norm(correction);
        return change == 0 ? 0 : change / Norm(solution);
    }

    /// <summary>
    /// Solves without refinement: forward in each cell, then the multipliers' system, then backward in each cell.
    /// </summary>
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
    /// Estimates |ω| divided by its distance from the nearest resonance that a solution holds, by one step of inverse
    /// iteration.
    /// </summary>
    public double Gain(Amplitudes solution)
    {
        Amplitudes loads = new(system), next = new(system);
        system.ForEach(position =>
        {
            foreach (FieldKind field in HarmonicSystem.Fields)
            {
                CellMass mass = system.Masses(field).Instant(system.Cells[position], Mesh);
                mass.AddProduct(Omega, solution[field, position], loads[field, position]);
            }
        });
        Solve(loads, next);
        double norm = Norm(next);
        return norm == 0 ? 0 : norm / Norm(solution);
    }

    public void Dispose() => factor.Dispose();

    /// <summary>Returns √(Σ |xᴴ M x|), summed over all cells and both fields.</summary>
    private double Norm(Amplitudes x) => Math.Sqrt(system.Sum(position => HarmonicSystem.Fields.Sum(
        field => Mass(field, position).Form(x[field, position], x[field, position]).Magnitude)).Real);

    /// <summary>
    /// Keeps a cell's masses, eliminates its u and f, and returns its clique: the dense matrix that it adds to the
    /// multipliers' system, with the Bloch phases.
    /// </summary>
    private Complex[] Eliminate(int position)
    {
        int size = system.Template.Columns, count = system.Pattern.CliqueSize, scalars = size - count;
        CellMass vector = system.Masses(FieldKind.Electric).At(system.Cells[position], Omega, Mesh);
        CellMass scalar = system.Masses(FieldKind.Magnetic).At(system.Cells[position], Omega, Mesh);
        masses[0, position] = vector;
        masses[1, position] = scalar;
        Complex[] matrix = ArrayPool<Complex>.Shared.Rent(size * size);
        Complex[] clique = new Complex[count * count];
        vector.Blocks.Stiffness(system.Template, 1 / vector.Factor, matrix);
        foreach (ComplexBlock block in scalar.Blocks.Direct)
        {
            block.AddTo(matrix, size, -Omega * Omega * scalar.Factor);
        }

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
