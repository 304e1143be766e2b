using System.Numerics;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Describes one kind of analysis, such as eigenvalues or steady states, to <see cref="AccuracySearch{T}"/>: how to
/// solve it, which numbers must be accurate, and which fields show where to refine. <typeparamref name="T"/> is the
/// type of its result. Every MPI rank must make each call.
/// </summary>
internal abstract class Analysis<T>
{
    /// <summary>
    /// The values' errors are proportional to this power of the fields' squared error: 1 for eigenvalues, ½ for fields.
    /// </summary>
    public virtual double Power => 1;

    /// <summary>
    /// Whether the values of two results correspond by their order. If not, each is compared with the nearest.
    /// </summary>
    public virtual bool IsOrdered => true;

    /// <summary>Refuses a model whose error cannot be estimated.</summary>
    public virtual void Validate(Model model)
    {
    }

    public abstract T Solve(Model model);

    /// <summary>Returns the numbers to which the tolerance applies.</summary>
    public abstract IEnumerable<Quantity> Values(T result);

    /// <summary>Returns the fields whose errors guide the refinement.</summary>
    public abstract IEnumerable<LeadingField> Fields(T result);

    /// <summary>Returns the points at which the true fields are infinite, such as point sources.</summary>
    public virtual IEnumerable<Point> Poles(Model model) => [];
}

/// <summary>
/// A number of a result to which the tolerance applies, or several numbers that are judged as one vector.
/// </summary>
/// <param name="Scale">The size to which the error is relative. It is 0 for a value that is exactly 0.</param>
internal sealed record Quantity(string Name, double Scale, params Complex[] Parts)
{
    /// <summary>Returns the Euclidean distance to the same quantity of another result, over the scale.</summary>
    public double Distance(Quantity other) => Scale == 0 ? 0
        : Math.Sqrt(Parts.Zip(other.Parts, (own, others) => Math.Pow((own - others).Magnitude, 2)).Sum()) / Scale;
}

/// <summary>A mode or a steady state whose error guides the refinement, as its real and imaginary parts.</summary>
internal sealed record LeadingField(FieldSnapshot Real, FieldSnapshot? Imaginary)
{
    /// <summary>
    /// The eigenvalue ω² if the parts hold only the scalar field f, and otherwise null. The vector field is then taken
    /// as u = ε⁻¹ curl f / ω.
    /// </summary>
    public double? Eigenvalue { get; init; }

    /// <summary>
    /// Takes ∫ ε|u|² + μ|f|², and returns how many times more the values change with the geometry than a resonance
    /// frequency does.
    /// </summary>
    public Func<double, double> Gain { get; init; } = _ => 1;
}
