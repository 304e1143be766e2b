using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Specimens;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// A property of every problem. The property tests search for a counterexample; as a claim it tries fixed seeds.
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

    /// <summary>Of the variants that it is about.</summary>
    public int Dimension { get; init; } = 2;

    /// <summary>Those of a scope that it is about.</summary>
    public Func<TestScope, IEnumerable<Subject>> Subjects { get; init; } = scope => scope.Subjects();

    public int HighestOrder { get; init; } = int.MaxValue;

    /// <summary>The kind of wall that it needs, if any.</summary>
    public Wall? Walls { get; init; }

    /// <summary>What else it needs of a problem.</summary>
    public Func<Recipe, Recipe> Fit { get; init; } = recipe => recipe;

    private int[] SeededOrders => Dimension == 2 ? [1, 3, 0, 2, 4] : [2, 0, 3];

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
