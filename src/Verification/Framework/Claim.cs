namespace KiteVerify.Verification.Framework;

/// <summary>
/// A statement about the method or the code, the trials that measure it, and the limit that all must meet.
/// </summary>
internal sealed record Claim(string Name, Bound Bound, Func<TestScope, IEnumerable<Trial>> Trials) : ISuiteEntry
{
    /// <summary>The <see cref="Suite"/> sets it.</summary>
    public string Group { get; init; } = "";

    /// <summary>Of the variants that it is about.</summary>
    public int Dimension { get; init; } = 2;

    /// <summary>
    /// Whoever changes the solver needs to see all that breaks, so nearly any exception just fails its check.
    /// </summary>
    public static bool IsFault(Exception error) => error is not OutOfMemoryException;

    /// <summary>The names of all claims about the variants in space begin alike.</summary>
    public static string SolidName(string name) => $"tetrahedra: {name}";

    public Claim OnTetrahedra() => this with { Name = SolidName(Name), Dimension = 3 };

    /// <summary>
    /// The worst trial, or null if the scope has nothing that the claim is about. A trial that throws fails the claim.
    /// </summary>
    public CheckResult? Check(TestScope scope)
    {
        CheckResult? worst = null;
        foreach (Trial trial in scope.In(Dimension) is { } part ? Trials(part) : [])
        {
            if (Run($"{Name} [{scope.Backend.Name}]", trial) is not { } result)
            {
                continue;
            }

            if (double.IsNaN(result.Measured))
            {
                return result;
            }

            worst = worst is null || (Bound.IsLower
                ? result.Measured < worst.Measured
                : result.Measured > worst.Measured) ? result : worst;
        }

        return worst;
    }

    public override string ToString() => Name;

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

/// <summary>A trial needs an order or a cell shape that the variant does not have, and so does not count.</summary>
internal sealed class BeyondVariantException : Exception;

/// <summary>One case of a claim.</summary>
internal sealed record Trial(string Case, Func<double> Measure);

/// <summary>The greatest value that passes, or the least.</summary>
internal readonly record struct Bound(double Limit, bool IsLower)
{
    public static Bound AtMost(double limit) => new(limit, IsLower: false);

    public static Bound AtLeast(double limit) => new(limit, IsLower: true);

    public CheckResult Judge(string name, double measured) =>
        IsLower ? CheckResult.AtLeast(name, measured, Limit) : CheckResult.AtMost(name, measured, Limit);
}
