using KiteVerify.Problems;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Verification.Framework;

/// <summary>
/// The entry points that solve a whole problem. They build their own discretization and stepper, so the variant and
/// the integrator of a <see cref="Subject"/> do not reach them.
/// </summary>
internal sealed record Solvers
{
    /// <summary>Those that a user of the library calls.</summary>
    public static Solvers Library { get; } = new();

    public Func<Problem, TimeSettings, Backend, Transient> Run { get; init; } = Transient.Run;

    public Func<Problem, Backend, SteadyState> Steady { get; init; } = SteadyState.Solve;

    /// <summary>Takes the number of modes and the frequency to search near.</summary>
    public Func<Problem, int, double, Backend, ResonantModes> Resonances { get; init; } = ResonantModes.Nearest;

    public Func<Problem, Backend, Scattering> SMatrix { get; init; } =
        (problem, backend) => SteadyState.Solve(problem, backend).Readings.Ports!;
}
