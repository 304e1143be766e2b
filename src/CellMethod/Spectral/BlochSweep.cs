using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Sparse;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// Finds the lowest modes of a periodic system at one Bloch vector k after another, as along the path of a band
/// diagram. It works on one MPI rank, and keeps all that does not depend on k. The eigenproblem is A x = λ M x with
/// λ = ω², as <see cref="ScalarPencil{T}"/> describes it.
/// </summary>
internal sealed class BlochSweep : IDisposable
{
    /// <summary>The tolerance of Lanczos' method. The eigenvalues' error is about its square.</summary>
    private const double Residual = 1e-8;

    private readonly Backend backend;
    private readonly Lattice lattice;
    private readonly AssembledOperators<Complex> operators;
    private readonly ScalarPencil<Complex> pencil;

    public BlochSweep(IDiscretization discretization, Backend backend)
    {
        this.backend = backend;
        lattice = discretization.System.Mesh.Seams!.Lattice;
        operators = new(discretization, backend);
        pencil = new(discretization, backend, operators);
    }

    /// <summary>An estimate of the lowest eigenvalue that is not zero.</summary>
    public double Unit => pencil.Scale.Lowest;

    /// <summary>
    /// Returns the lowest <c>count</c> modes at a Bloch vector, with the proof that none is missing. Further modes are
    /// included if they follow the last one within the relative <c>distance</c>.
    /// </summary>
    public EigenSolution<Complex> Solve(Point bloch, int count, double distance)
    {
        pencil.MoveTo(bloch);
        IEigenIteration<Complex> iteration =
            backend.IterationFor<Complex>() ?? new Lanczos<Complex> { Tolerance = Residual };
        return new SpectrumSearch<Complex>(pencil, iteration).WholeClusters(count, distance);
    }

    /// <summary>
    /// Returns the matrices xₘᴴ (∂A/∂k) xₙ for k along x and along y, from which group velocities follow (the
    /// Hellmann–Feynman theorem). The modes must be those of one eigenvalue from the last solve.
    /// The energy xᴴ A x is Σ ‖W Φ y‖² over the cells, with W and y as in <see cref="CellMatrices"/> and the Bloch
    /// phases Φ. It is stationary in y, so only the phases vary. Their derivative is iR Φ on a periodic boundary with
    /// the lattice translation R.
    /// </summary>
    public Complex[][,] Slopes(EigenSolution<Complex> modes, int first, int count)
    {
        ScalarInverse<Complex> inverse = pencil.Resting
            ?? throw new ComputationException("The group velocities could not be found: a factorization broke down.");
        TailPhases<Complex> phases = pencil.Cells.Phases;
        var (tails, forces) = (new Complex[count][], new Complex[count][]);
        for (int m = 0; m < count; m++)
        {
            Complex[] mode = pencil.Mass.Times(modes.Vectors[first + m]).ToArray();
            VectorMath.Scale(mode.AsSpan(), 1 / inverse.Gain(modes.Values[first + m]));
            inverse.Solve([mode]);
            (tails[m], forces[m]) = OnSeams(inverse);
        }

        Complex[][,] slopes = [new Complex[count, count], new Complex[count, count]];
        foreach (int entry in phases.Moved)
        {
            Point translation = lattice.Translation(phases.Step(entry));
            for (int pair = 0; pair < count * count; pair++)
            {
                var (m, n) = Math.DivRem(pair, count);
                Complex term = Complex.ImaginaryOne * (Complex.Conjugate(forces[m][entry]) * tails[n][entry]
                    - Complex.Conjugate(tails[m][entry]) * forces[n][entry]);
                slopes[0][m, n] += translation.X * term;
                slopes[1][m, n] += translation.Y * term;
            }
        }

        return slopes;
    }

    public void Dispose()
    {
        pencil.Dispose();
        operators.Dispose();
    }

    /// <summary>
    /// Returns the tails (the entries that cells share) of the last solve's y and of Wᵀ W y. Only cells that have Bloch
    /// phases are filled in.
    /// </summary>
    private (Complex[] Tails, Complex[] Forces) OnSeams(ScalarInverse<Complex> inverse)
    {
        CellVectors<Complex> cells = pencil.Cells;
        Complex[] tails = new Complex[cells.Pattern.Unknowns.Length], forces = new Complex[tails.Length];
        var y = new Vector<double>[pencil.Matrices.Size];
        foreach (int position in cells.Phases.Moved.Select(entry => entry / cells.Shared).Distinct())
        {
            inverse.Load(position, y);
            PackedVectors.Take(y.AsSpan(cells.Private), 0, tails.AsSpan(position * cells.Shared, cells.Shared));
            pencil.Matrices.Force(pencil.Matrices.Classes[position], y);
            PackedVectors.Take(y.AsSpan(cells.Private), 0, forces.AsSpan(position * cells.Shared, cells.Shared));
        }

        return (tails, forces);
    }
}
