using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit;
using KiteVerify.CellMethod.Planar.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Solid.Kernel;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Builds the time stepper for a discretization. It chooses the SIMD width, and the spatial operators: the element's
/// matrix-free kernel where that applies, and the backend's assembled matrices elsewhere.
/// </summary>
internal static class TimeSteppers
{
    /// <summary>Builds a stepper, which includes finding its stable step. Every MPI rank must call this.</summary>
    public static ITimeStepper Create(IDiscretization discretization, Backend backend, SteppingOptions options)
    {
        var setup = new SteppingSetup(discretization, options);
        return (options.Lanes ?? SimdWidth.Widest) switch
        {
            2 when SimdWidth.IsAvailable(2) => Create<Lanes2>(setup, backend),
            4 when SimdWidth.IsAvailable(4) => Create<Lanes4>(setup, backend),
            8 when SimdWidth.IsAvailable(8) => Create<Lanes8>(setup, backend),
            _ => throw new ArgumentOutOfRangeException(nameof(options), "This build has no kernel of that width."),
        };
    }

    /// <summary>
    /// Returns the most memory that this rank's stepper will need, set-up included. It refuses the same options as
    /// <see cref="Create"/>.
    /// </summary>
    public static long EstimateBytes(IDiscretization discretization, SteppingOptions options) =>
        SteppingMemory.Estimate(new(discretization, options));

    /// <summary>
    /// Returns the spatial operators: the element's kernel if it has one, or else the backend's matrices. Every MPI
    /// rank must call this.
    /// </summary>
    public static ISweeper<T> Sweeper<T>(SteppingSetup setup, BatchDomain domain)
        where T : unmanaged, ILanes<T>
    {
        if (!setup.IsMatrixFree)
        {
            return new AssembledSweeper<T>(domain);
        }

        if (domain.Element.Shape == CellShape.Tetrahedron)
        {
            return TetrahedronKernel.Create<T>(domain, setup.Walls);
        }

        return TriangleKernel.Create<T>(domain, [.. setup.Walls.Cast<SeparableSource>()]);
    }

    private static TimeStepper<T> Create<T>(SteppingSetup setup, Backend backend)
        where T : unmanaged, ILanes<T>
    {
        var domain = new BatchDomain(setup.Discretization, backend, setup.Kinds, T.Count);
        ISweeper<T> sweeper = Sweeper<T>(setup, domain);
        return new(setup, domain, setup.HasImplicitCells ? new ImplicitSweeper<T>(domain, sweeper) : sweeper);
    }
}
