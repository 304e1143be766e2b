using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Verification.Framework;

/// <summary>
/// The combination that one test case of <c>kite verify</c> puts to the test: a backend for the linear algebra, a
/// variant (a family of elements) and a time integrator. The checks reach the solver only through this record, and on a
/// single MPI rank.
/// </summary>
internal sealed record Subject(Backend Backend, Variant Variant, Integrator Integrator)
{
    public Solvers Solvers { get; init; } = Solvers.Library;

    /// <summary>Meshes a rectangle with cells of the variant's shape and of size h.</summary>
    public Mesh Rectangle(double width, double height, double h) =>
        MeshShapes.Rectangle(width, height, h, Variant.Shape);

    public IDiscretization Discretize(WaveSystem system, int order) =>
        Variant.Discretize(system, Variant.Element(order), Backend.Partition(system.Mesh));

    /// <summary>Discretizes a problem as a closed cavity, at the problem's own order.</summary>
    public IDiscretization Discretize(Problem problem) => Discretize(Model.Create(problem).Closed(), problem.Order);

    public EigenSolution<double> Solve(IDiscretization discretization, EigenRequest request) =>
        Eigensolver.Solve(discretization, request, Backend);

    /// <summary>Returns the lowest eigenvalues λ = ω², in ascending order.</summary>
    public double[] Lowest(IDiscretization discretization, int count) =>
        Solve(discretization, new LowestEigenvalues(count)).Values;

    public double[] Lowest(Problem problem, int count) => Lowest(Discretize(problem), count);

    /// <summary>Creates a time stepper with the integrator's options, which <c>adjust</c> may change first.</summary>
    public ITimeStepper Stepper(
        IDiscretization discretization, Func<SteppingOptions, SteppingOptions>? adjust = null) =>
            TimeSteppers.Create(discretization, Backend, adjust?.Invoke(Integrator.Options) ?? Integrator.Options);

    public Transient Run(Problem problem, TimeSettings time) => Solvers.Run(problem, time, Backend);

    public SteadyState Steady(Problem problem) => Solvers.Steady(problem, Backend);

    public ResonantModes Resonances(Problem problem, int count, double frequency) =>
        Solvers.Resonances(problem, count, frequency, Backend);

    public Scattering SMatrix(Problem problem) => Solvers.SMatrix(problem, Backend);

    public override string ToString() => Integrator == Integrator.Leapfrog ? Variant.Name : $"{Variant}, {Integrator}";
}
