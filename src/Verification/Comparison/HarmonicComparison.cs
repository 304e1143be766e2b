using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// Solves one frequency-domain problem on two backends and checks that they agree, for <c>kite compare</c>. The two
/// share the matrices of single cells, and differ in everything after that. The candidate backend runs on all MPI
/// ranks. The reference runs on the first rank alone, which is where the checks end up. Every MPI rank must make each
/// call.
/// </summary>
internal sealed class HarmonicComparison(Model model, Backend reference, Backend candidate)
{
    public List<CheckResult> Checks { get; } = [];

    /// <summary>Compares the complex frequencies of the <c>count</c> resonances nearest to a frequency.</summary>
    public void CompareResonances(int count, double frequency)
    {
        double[] Parts(Backend backend) =>
            [.. ResonantModes.Solve(model, count, frequency, backend).Found.SelectMany(mode => PartsOf(mode.Omega))];
        Compare("resonances: complex frequencies", Parts(candidate), () => Parts(reference), 1e-9);
    }

    /// <summary>Compares energy, powers and sampled fields at the problem's first, middle and last frequency.</summary>
    public void CompareSteadyStates()
    {
        IReadOnlyList<double> all = model.Problem.Monitors!.Frequencies;
        Monitors few = model.Problem.Monitors with
        {
            Frequencies = [.. new[] { all[0], all[all.Count / 2], all[^1] }.Distinct()],
        };
        var plan = new SteadyPlan(Model.Create(model.Problem with { Monitors = few }), candidate.Communicator.Size);
        SteadyReading[] Solve(Backend backend)
        {
            using var solver = new SteadySolver(plan, backend);
            return [.. few.Frequencies.Select((_, index) => solver.Solve(index).Reading)];
        }

        // Without losses the powers are mere rounding errors, so ω times the energy is included to set the scale.
        double[] Powers(SteadyReading[] readings) => [.. readings.Zip(few.Frequencies).SelectMany(pair => (double[])
        [
            Math.Tau * pair.Second / model.Scales.Frequency * pair.First.Energy,
            pair.First.Supplied, pair.First.Radiated, .. pair.First.Absorbed,
        ])];
        static double[] Samples(SteadyReading[] readings) => [.. readings.SelectMany(reading => reading.Samples)];
        SteadyReading[] found = Solve(candidate);
        var expected = new Lazy<SteadyReading[]>(() => Solve(reference));
        Compare("steady states: energy and powers", Powers(found), () => Powers(expected.Value), 1e-8);
        if (plan.Places.Length > 0)
        {
            Compare("steady states: fields", Samples(found), () => Samples(expected.Value), 1e-8);
        }
    }

    private static double[] PartsOf(Complex value) => [value.Real, value.Imaginary];

    private void Compare(string name, double[] found, Func<double[]> solve, double limit)
    {
        if (candidate.Communicator.Rank == 0)
        {
            double[] expected = solve();
            double error = expected.Length == found.Length ? Errors.Relative(found, expected) : 1;
            Checks.Add(CheckResult.AtMost(name, error, limit));
        }
    }
}
