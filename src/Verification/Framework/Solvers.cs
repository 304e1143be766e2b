using KiteVerify.Problems;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Verification.Framework;

/// <summary>
/// The library's entry points that solve a whole problem, held as functions so that a test can replace one. The checks
/// call them through a <c>Subject</c>. They build their own discretization and time stepper, so the element and the
/// integrator that the subject names have no effect on them.
/// </summary>
internal sealed record Solvers
{
    /// <summary>The entry points that a user of the library calls.</summary>
    public static Solvers Library { get; } = new();

    /// <summary>Runs a problem in the time domain.</summary>
    public Func<Problem, TimeSettings, Backend, Transient> Run { get; init; } = Transient.Run;

    /// <summary>Solves for the time-harmonic steady state.</summary>
    public Func<Problem, Backend, SteadyState> Steady { get; init; } = SteadyState.Solve;

    /// <summary>Finds resonances, given the number of modes and the frequency to search near.</summary>
    public Func<Problem, int, double, Backend, ResonantModes> Resonances { get; init; } = ResonantModes.Nearest;

    /// <summary>Computes the scattering matrix of a problem's ports.</summary>
    public Func<Problem, Backend, Scattering> SMatrix { get; init; } =
        (problem, backend) => SteadyState.Solve(problem, backend).Readings.Ports!;
}
