using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Says how accurate a result of <see cref="Accuracy"/> is, and with which order and mesh it was computed. The errors
/// are estimated by comparison with a finer solve. They are not strict bounds.
/// </summary>
public sealed class ErrorEstimate
{
    internal ErrorEstimate(Model model, double[] indicator, string[] names, double[] errors)
    {
        Model = model;
        Indicator = indicator;
        Names = names;
        Errors = errors;
    }

    /// <summary>
    /// The estimated relative error of each value, in the order that the method of <see cref="Accuracy"/> describes. An
    /// error is infinite if nothing is known about it.
    /// </summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>The largest of the <see cref="Errors"/>.</summary>
    public double Largest => Errors.DefaultIfEmpty().Max();

    /// <summary>A message that says why the tolerance was not reached, or null if it was reached.</summary>
    public string? Shortfall { get; internal set; }

    /// <summary>The problem as it was solved, with its order and mesh.</summary>
    public Problem Problem => Model.Problem;

    internal Model Model { get; }

    /// <summary>The error indicator of each cell; see <see cref="JumpIndicator.Errors"/>.</summary>
    internal double[] Indicator { get; }

    /// <summary>The name of each value, such as "eigenvalue".</summary>
    internal string[] Names { get; }
}
