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

/// <summary>What one trial puts to the test. Checks reach the solver only through this, on one rank.</summary>
internal sealed record Subject(Backend Backend, Variant Variant, Integrator Integrator)
{
    public Solvers Solvers { get; init; } = Solvers.Library;

    public Mesh Rectangle(double width, double height, double h) =>
        MeshShapes.Rectangle(width, height, h, Variant.Shape);

    public IDiscretization Discretize(WaveSystem system, int order) =>
        Variant.Discretize(system, Variant.Element(order), Backend.Partition(system.Mesh));

    public IDiscretization Discretize(Problem problem) => Discretize(Model.Create(problem).Closed(), problem.Order);

    public EigenSolution<double> Solve(IDiscretization discretization, EigenRequest request) =>
        Eigensolver.Solve(discretization, request, Backend);

    public double[] Lowest(IDiscretization discretization, int count) =>
        Solve(discretization, new LowestEigenvalues(count)).Values;

    public double[] Lowest(Problem problem, int count) => Lowest(Discretize(problem), count);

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
