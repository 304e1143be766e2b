namespace KiteVerify.Verification.Framework;

/// <summary>A backend with the variants and integrators to check on it.</summary>
internal sealed record TestScope(Backend Backend)
{
    public IReadOnlyList<Variant> Variants { get; init; } = Variant.All;

    public IReadOnlyList<Integrator> Integrators { get; init; } = Integrator.All;

    public Solvers Solvers { get; init; } = Solvers.Library;

    /// <summary>Another backend, with which this one must agree.</summary>
    public Backend? Peer { get; init; }

    /// <summary>Runs the costly claims on every variant and case, and not just on the first few.</summary>
    public bool Thorough { get; init; }

    /// <summary>The first variant with leapfrog.</summary>
    public Subject Main => new(Backend, Variants[0], Integrator.Leapfrog) { Solvers = Solvers };

    /// <summary>Its variants of one dimension; null if it has none.</summary>
    /// <remarks>In space all backends run the same costly sweeps, so only the first is thorough.</remarks>
    public TestScope? In(int dimension) =>
        Variants.Where(variant => variant.Shape.Dimension == dimension).ToArray() is [_, ..] some
            ? this with { Variants = some, Thorough = Thorough && (dimension == 2 || Peer is null) }
            : null;

    /// <summary>Each variant that reaches an order, with leapfrog.</summary>
    public IEnumerable<Subject> Subjects(int order = 0) =>
        Variants.Where(variant => variant.HighestOrder >= order).Select(variant => Main with { Variant = variant });

    /// <summary>The same for a costly claim.</summary>
    public IEnumerable<Subject> FewSubjects(int order) => Few(1, Subjects(order));

    public IEnumerable<Subject> WithEachIntegrator(IEnumerable<Subject> subjects) =>
        from subject in subjects from integrator in Integrators select subject with { Integrator = integrator };

    /// <summary>All cases when thorough, and otherwise the first few.</summary>
    public IEnumerable<T> Few<T>(int count, IEnumerable<T> cases) => Thorough ? cases : cases.Take(count);
}
