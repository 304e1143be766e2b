using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Steady;
using KiteVerify.Verification.Comparison;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The frequency-domain part of <c>kite check</c> and <c>kite compare</c>, which take any case. A case may ask for
/// resonances near a frequency, for the steady states that its sources drive at the frequencies of [monitors], for
/// both, or for neither.
/// </summary>
internal static class HarmonicJobs
{
    /// <summary>
    /// Validates the case's frequency-domain problems and prints their warnings. Returns the bytes of memory that each
    /// process needs, or null if the case has no such problem.
    /// </summary>
    public static double? Check(Model model, CaseFile input)
    {
        double? bytes = null;
        if (EigenKeys.ReadResonances(input.Root) is var (count, frequency))
        {
            bytes = ResonantModes.Validate(model, count, frequency, Job.Ranks);
            Log.Warn(HarmonicAdvice.ForResonances(model, frequency));
        }

        if (input.Time is null && IsDriven(model))
        {
            bytes = Math.Max(bytes ?? 0, new SteadyPlan(model, Job.Ranks).BytesPerProcess);
            Log.Warn(HarmonicAdvice.ForSteadyStates(model, model.Problem.Monitors!));
        }

        return bytes;
    }

    /// <summary>
    /// Solves the case's frequency-domain problems on two backends. Returns the checks of their agreement, which only
    /// the first MPI rank fills in, or null if the case has no such problem. Every MPI rank must call this.
    /// </summary>
    public static List<CheckResult>? Compare(Model model, CaseFile input, Backend reference, Backend candidate)
    {
        var comparison = new HarmonicComparison(model, reference, candidate);
        bool compared = false;
        if (EigenKeys.ReadResonances(input.Root) is var (count, frequency))
        {
            comparison.CompareResonances(count, frequency);
            compared = true;
        }

        try
        {
            if (IsDriven(model))
            {
                comparison.CompareSteadyStates();
                compared = true;
            }
        }
        catch (InputException refusal) when (input.Time is not null)
        {
            Log.Note($"no steady states are compared: {refusal.Message}");
        }

        return compared ? comparison.Checks : null;
    }

    /// <summary>
    /// Returns whether the case has steady states: frequencies to monitor, and a source or a plane wave.
    /// </summary>
    private static bool IsDriven(Model model) => model.Problem.Monitors is not null
        && (model.Sources.Count > 0 || model.Problem.PlaneWave is not null);
}
