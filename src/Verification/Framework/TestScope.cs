namespace KiteVerify.Verification.Framework;

/// <summary>
/// The range of what <c>kite verify</c> checks on one backend: the variants (families of elements), the time
/// integrators, and how thorough to be. Each claim draws its subjects from a scope. A subject is one combination of
/// backend, variant and integrator.
/// </summary>
internal sealed record TestScope(Backend Backend)
{
    public IReadOnlyList<Variant> Variants { get; init; } = Variant.All;

    public IReadOnlyList<Integrator> Integrators { get; init; } = Integrator.All;

    public Solvers Solvers { get; init; } = Solvers.Library;

    /// <summary>Another backend, with which this one must agree.</summary>
    public Backend? Peer { get; init; }

    /// <summary>Whether the costly claims run on every variant and case, and not just on the first few.</summary>
    public bool Thorough { get; init; }

    /// <summary>The default subject, which is the first variant with leapfrog.</summary>
    public Subject Main => new(Backend, Variants[0], Integrator.Leapfrog) { Solvers = Solvers };

    /// <summary>Returns this scope restricted to the variants of one dimension, or null if it has none.</summary>
    /// <remarks>
    /// In 3D all backends run the same costly passes over the mesh, so only the first backend, which has no peer, is
    /// checked thoroughly.
    /// </remarks>
    public TestScope? In(int dimension)
    {
        Variant[] matching = [.. Variants.Where(variant => variant.Shape.Dimension == dimension)];
        return matching.Length > 0
            ? this with { Variants = matching, Thorough = Thorough && (dimension == 2 || Peer is null) }
            : null;
    }

    /// <summary>Returns a subject with leapfrog for each variant that has the given polynomial order.</summary>
    public IEnumerable<Subject> Subjects(int order = 0) =>
        Variants.Where(variant => variant.HighestOrder >= order).Select(variant => Main with { Variant = variant });

    /// <summary>
    /// Returns the subjects for a costly claim: all of that order when thorough, and otherwise the first.
    /// </summary>
    public IEnumerable<Subject> FewSubjects(int order) => Few(1, Subjects(order));

    public IEnumerable<Subject> WithEachIntegrator(IEnumerable<Subject> subjects) =>
        from subject in subjects from integrator in Integrators select subject with { Integrator = integrator };

    /// <summary>Returns all cases when thorough, and otherwise the first <c>count</c>.</summary>
    public IEnumerable<T> Few<T>(int count, IEnumerable<T> cases) => Thorough ? cases : cases.Take(count);
}
