using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Sparse;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>The lowest modes of a periodic system at one Bloch vector after another, on one rank.</summary>
internal sealed class BlochSweep : IDisposable
{
    /// <summary>The eigenvalues' error is the square of this residual.</summary>
    private const double Residual = 1e-8;

    private readonly Backend backend;
    private readonly Lattice lattice;
    private readonly AssembledOperators<Complex> operators;
    private readonly ScalarPencil<Complex> pencil;

    public BlochSweep(IDiscretization discretization, Backend backend)
    {
        (this.backend, lattice) = (backend, discretization.System.Mesh.Seams!.Lattice);
        operators = new(discretization, backend);
        pencil = new(discretization, backend, operators);
    }

    /// <summary>About the lowest eigenvalue that is not zero.</summary>
    public double Unit => pencil.Scale.Lowest;

    /// <summary>Proved complete, with any further modes that follow the last within a relative distance.</summary>
    public EigenSolution<Complex> Solve(Point bloch, int count, double distance)
    {
        pencil.MoveTo(bloch);
        IEigenIteration<Complex> iteration =
            backend.IterationFor<Complex>() ?? new Lanczos<Complex> { Tolerance = Residual };
        return new SpectrumSearch<Complex>(pencil, iteration).WholeClusters(count, distance);
    }

    /// <summary>
    /// xₘᴴ (∂A/∂k) xₙ along x and along y, for modes of one eigenvalue from the last solve. The energy Σ ‖W Φ y‖²
    /// is stationary in y, so only the phases Φ vary: by iR times themselves, on the seams.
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

    /// <summary>The tails of the last solve's y and of Wᵀ W y, in the cells that have phases.</summary>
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
