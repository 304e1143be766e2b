namespace KiteVerify.Verification.Framework;

/// <summary>
/// A statement about the method or the code that <c>kite verify</c> checks, such as "energy is conserved". Given a
/// scope (a backend with the elements and integrators to test), a claim lists its trials. Each trial measures one
/// number on one test case, and every number must meet the claim's bound.
/// </summary>
internal sealed record Claim(string Name, Bound Bound, Func<TestScope, IEnumerable<Trial>> Trials) : ISuiteEntry
{
    /// <summary>The name of the group under which the claim is listed. <c>Suite</c> sets it.</summary>
    public string Group { get; init; } = "";

    /// <summary>The dimension, 2 or 3, of the variants (families of elements) that the claim is about.</summary>
    public int Dimension { get; init; } = 2;

    /// <summary>
    /// Returns whether an exception should fail its check rather than end the program. Nearly all should, because
    /// whoever changes the solver needs to see everything that breaks.
    /// </summary>
    public static bool IsFault(Exception error) => error is not OutOfMemoryException;

    /// <summary>Returns a name with the prefix that all claims about 3D elements share.</summary>
    public static string SolidName(string name) => $"tetrahedra: {name}";

    /// <summary>Returns the same claim, named and run for the 3D elements.</summary>
    public Claim OnTetrahedra() => this with { Name = SolidName(Name), Dimension = 3 };

    /// <summary>
    /// Runs the trials and returns the result of the worst one, or null if the scope has nothing that the claim is
    /// about. A trial that throws an exception fails the claim.
    /// </summary>
    public CheckResult? Check(TestScope scope)
    {
        if (scope.In(Dimension) is not { } part)
        {
            return null;
        }

        CheckResult? worst = null;
        foreach (Trial trial in Trials(part))
        {
            if (Run($"{Name} [{scope.Backend.Name}]", trial) is not { } result)
            {
                continue;
            }

            if (double.IsNaN(result.Measured))
            {
                return result;
            }

            if (worst is null || (Bound.IsLower ? result.Measured < worst.Measured : result.Measured > worst.Measured))
            {
                worst = result;
            }
        }

        return worst;
    }

    public override string ToString() => Name;

    /// <summary>Measures and judges one trial. Returns null if the trial does not apply to its element.</summary>
    private CheckResult? Run(string name, Trial trial)
    {
        try
        {
            return Bound.Judge(name, trial.Measure()) with { Detail = trial.Case };
        }
        catch (BeyondVariantException)
        {
            return null;
        }
        catch (Exception error) when (IsFault(error))
        {
            return Bound.Judge(name, double.NaN) with { Detail = $"{trial.Case}: {error.Message}" };
        }
    }
}

/// <summary>
/// Thrown when a trial needs an order or a cell shape that the variant does not have. The trial does not count.
/// </summary>
internal sealed class BeyondVariantException : Exception;

/// <summary>One test case of a claim: its description, and a function that computes the figure to judge.</summary>
internal sealed record Trial(string Case, Func<double> Measure);

/// <summary>The limit of a claim: the greatest value that passes or, if <c>IsLower</c> is true, the least.</summary>
internal readonly record struct Bound(double Limit, bool IsLower)
{
    public static Bound AtMost(double limit) => new(limit, IsLower: false);

    public static Bound AtLeast(double limit) => new(limit, IsLower: true);

    public CheckResult Judge(string name, double measured) =>
        IsLower ? CheckResult.AtLeast(name, measured, Limit) : CheckResult.AtMost(name, measured, Limit);
}
