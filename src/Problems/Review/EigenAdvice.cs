using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of eigenvalues, whether asked for or found, that the mesh does not resolve. An eigenvalue is ω² in the
/// solver's units, which is (2πf/c)² with lengths in mesh units.
/// </summary>
internal static class EigenAdvice
{
    /// <summary>
    /// Returns the warnings that are known before the search. They cover a target or an interval; how high a given
    /// number of modes reaches shows only in the result.
    /// </summary>
    public static IEnumerable<string> Before(Model model, EigenRequest request) =>
        [.. Advice.ForModel(model), .. Asked(model, request)];

    /// <summary>
    /// Returns the warnings for a job that is only checked and not carried out. Weyl's law estimates how high a given
    /// number of modes reaches.
    /// </summary>
    public static IEnumerable<string> Predicted(Model model, EigenRequest request) =>
        request is LowestEigenvalues lowest
            ? Advice.For(model, UpTo(model, Weyl(model, lowest.Count), $"about {lowest.Count} modes"))
            : Before(model, request);

    /// <summary>Returns all warnings for a solved problem, whose eigenvalues are in ascending order.</summary>
    public static IEnumerable<string> After(Model model, EigenRequest request, IReadOnlyList<double> eigenvalues)
    {
        if (eigenvalues.Count == 0 || Asked(model, request).Any())
        {
            return Before(model, request);
        }

        double limit = Resolution.HighestFrequency(model);
        int first = eigenvalues.Count(value => Frequency(model, value) <= limit) + 1, last = eigenvalues.Count;
        string what = first >= last ? $"mode {last}" : $"modes {first} to {last}";
        return Advice.For(model, UpTo(model, eigenvalues[^1], what));
    }

    /// <summary>Converts an eigenvalue into a frequency in the user's units.</summary>
    public static double Frequency(Model model, double eigenvalue) =>
        Math.Sqrt(Math.Max(eigenvalue, 0)) / Math.Tau * model.Scales.Frequency;

    private static Band UpTo(Model model, double eigenvalue, string what) =>
        new(0, Frequency(model, eigenvalue), Sought.Resonances, what);

    private static double Weyl(Model model, int count) =>
        SpectralScale.Of(model.Closed()).Eigenvalue(model.Problem.IsSolid ? count : count - 1);

    /// <summary>
    /// Returns a warning if the target, or the end of the interval, lies above what the mesh resolves.
    /// </summary>
    private static IEnumerable<string> Asked(Model model, EigenRequest request)
    {
        (string What, double[] Values) asked = request switch
        {
            NearestEigenvalues nearest => ("the target", [nearest.Target]),
            EigenvaluesInInterval interval => ("the interval's end", [interval.Low, interval.High]),
            _ => ("", [0]),
        };
        double top = asked.Values[^1], frequency = Frequency(model, top);
        return frequency > 0 && Resolution.Shortfall(model, frequency, Sought.Resonances) is { } shortfall
            ? [$"{asked.What} {Wording.Number(top)} is an eigenvalue, that of the frequency "
                + $"{Wording.Frequency(frequency, model)}, which is above what the mesh resolves: {shortfall}"
                + Meant(model, asked.Values)]
            : [];
    }

    /// <summary>
    /// Returns a hint about units. The user may have given a frequency in place of an eigenvalue, so this suggests the
    /// first other reading of the numbers that falls among the resolved modes.
    /// </summary>
    private static string Meant(Model model, double[] values)
    {
        Scales scales = model.Scales;
        double OfHertz(double frequency) => Math.Pow(Math.Tau * frequency / scales.Frequency, 2);
        (string Reading, Func<double, double> Eigenvalue)[] readings =
        [
            ("a frequency in Hz", OfHertz),
            ("a frequency in GHz", value => OfHertz(1e9 * value)),
            ("a frequency in MHz", value => OfHertz(1e6 * value)),
            ("a frequency in THz", value => OfHertz(1e12 * value)),
            ("ω² in 1/s²", value => value * scales.Time * scales.Time),
            ("(ω/c)² in 1/m²", value => value * scales.Length * scales.Length),
        ];
        double lowest = SpectralScale.Of(model.Closed()).Lowest / 10;
        double highest = OfHertz(Resolution.HighestFrequency(model));
        bool IsPlausible(double eigenvalue) => eigenvalue > lowest && eigenvalue < 4 * highest;
        var (reading, convert) = readings.FirstOrDefault(other => IsPlausible(other.Eigenvalue(values[^1])));
        if (!model.Problem.Units.IsSI)
        {
            return " An eigenvalue is (2πf)², and Hz need a [units] table.";
        }

        if (convert is null)
        {
            return $" An eigenvalue is (2πf/c)² in {scales.EigenvalueUnit}.";
        }

        return $" If you meant {reading}, give "
            + $"{string.Join(" and ", values.Select(value => Invariant($"{convert(value):G6}")))}.";
    }
}
