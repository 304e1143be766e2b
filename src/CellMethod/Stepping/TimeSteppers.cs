using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit;
using KiteVerify.CellMethod.Planar.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Solid.Kernel;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Puts a stepper together: the SIMD kernel where it applies, the backend's assembled matrices elsewhere.
/// </summary>
internal static class TimeSteppers
{
    /// <summary>Collective. Finds the stable step.</summary>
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
    /// What this rank's stepper will need at most, set-up included. Refuses what <see cref="Create"/> would.
    /// </summary>
    public static long EstimateBytes(IDiscretization discretization, SteppingOptions options) =>
        SteppingMemory.Estimate(new(discretization, options));

    /// <summary>The element's kernel if it has one, or else the backend's matrices. Collective.</summary>
    public static ISweeper<T> Sweeper<T>(SteppingSetup setup, BatchDomain domain)
        where T : unmanaged, ILanes<T> =>
        !setup.IsMatrixFree ? new AssembledSweeper<T>(domain)
        : domain.Element.Shape == CellShape.Tetrahedron ? TetrahedronKernel.Create<T>(domain, setup.Walls)
        : TriangleKernel.Create<T>(domain, [.. setup.Walls.Cast<SeparableSource>()]);

    private static TimeStepper<T> Create<T>(SteppingSetup setup, Backend backend)
        where T : unmanaged, ILanes<T>
    {
        var domain = new BatchDomain(setup.Discretization, backend, setup.Kinds, T.Count);
        ISweeper<T> sweeper = Sweeper<T>(setup, domain);
        return new(setup, domain, setup.HasImplicitCells ? new ImplicitSweeper<T>(domain, sweeper) : sweeper);
    }
}
