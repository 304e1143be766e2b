using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Specimens;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// A property that must hold for every problem, such as the conservation of energy. <c>Measure</c> computes a figure on
/// a specimen (a random problem), and the figure must meet the bound. The project's property tests search for a
/// counterexample, while <c>kite verify</c> tries fixed seeds.
/// </summary>
internal sealed record Invariant(string Name, Bound Bound, Func<Specimen, TestScope, double> Measure)
{
    public Invariant(string name, Bound bound, Func<Specimen, double> measure)
        : this(name, bound, (specimen, _) => measure(specimen))
    {
    }

    public static IReadOnlyList<Invariant> All { get; } =
    [
        .. SpaceInvariants.All, .. OperatorInvariants.All, .. SteppingInvariants.All, .. SpectralInvariants.All,
        .. AgreementInvariants.All, .. SolidInvariants.All,
    ];

    /// <summary>The dimension, 2 or 3, of the elements that the invariant is about.</summary>
    public int Dimension { get; init; } = 2;

    /// <summary>
    /// Picks from a scope the subjects (combinations of backend, element and integrator) to which the invariant
    /// applies.
    /// </summary>
    public Func<TestScope, IEnumerable<Subject>> Subjects { get; init; } = scope => scope.Subjects();

    public int HighestOrder { get; init; } = int.MaxValue;

    /// <summary>The kind that all walls must have for the invariant to hold, or null if any will do.</summary>
    public Wall? Walls { get; init; }

    /// <summary>Adapts the recipe of a random problem to whatever else the invariant needs.</summary>
    public Func<Recipe, Recipe> Fit { get; init; } = recipe => recipe;

    private int[] SeededOrders => Dimension == 2 ? [1, 3, 0, 2, 4] : [2, 0, 3];

    /// <summary>
    /// Returns the test case that measures the invariant on one random problem, at an order that it allows.
    /// </summary>
    public Trial On(TestScope scope, Subject subject, Recipe drawn)
    {
        Recipe recipe = Fit(drawn with
        {
            Order = Math.Min(drawn.Order, Math.Min(HighestOrder, subject.Variant.HighestRandomOrder)),
            Walls = Walls,
        });
        return new($"{subject}, order {recipe.Order}, seed {recipe.Seed}", () =>
        {
            using var specimen = new Specimen(subject, recipe);
            return Measure(specimen, scope);
        });
    }

    /// <summary>
    /// Returns the invariant as a check of <c>kite verify</c>, with a fixed seed for each subject and order.
    /// Integrators other than leapfrog get only the first half of the orders.
    /// </summary>
    public Claim AsClaim() => new(Name, Bound, scope =>
        from subject in Subjects(scope).Index()
        let orders = scope.Few(2, SeededOrders.Index()).ToArray()
        from order in subject.Item.Integrator == Integrator.Leapfrog ? orders : orders[..(orders.Length / 2)]
        select On(scope, subject.Item, Recipe.Draw(10 * subject.Index + order.Index, order.Item)))
    {
        Dimension = Dimension,
    };

    public override string ToString() => Name;
}
