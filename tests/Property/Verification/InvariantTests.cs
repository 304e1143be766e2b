using FsCheck;
using FsCheck.Fluent;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Invariants;
using KiteVerify.Verification.Specimens;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>Searches for a counterexample to each invariant, for every backend, variant and integrator.</summary>
[Trait("Speed", "Slow")]
public sealed class InvariantTests(Scopes scopes) : IClassFixture<Scopes>
{
    // KITE_TRIALS=200 makes a longer search.
    private static readonly int Trials =
        int.TryParse(Environment.GetEnvironmentVariable("KITE_TRIALS"), out int trials) ? trials : 5;

    private static readonly Arbitrary<Recipe> Recipes = Arb.From(
        from seed in Gen.Choose(0, int.MaxValue - 1)
        from order in Gen.Elements(0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 6)
        select Recipe.Draw(seed, order),
        recipe => recipe.Simpler());

    public static TheoryData<string> Names => [.. Invariant.All.Select(invariant => invariant.Name)];

    public static TheoryData<int> HighOrders => [.. Enumerable.Range(5, 8)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Holds(string name)
    {
        var (number, invariant) = Invariant.All.Index().Single(entry => entry.Item.Name == name);
        (TestScope TestScope, Subject Subject)[] subjects =
        [
            .. from whole in scopes.All
               let scope = whole.In(invariant.Dimension)
               from subject in invariant.Subjects(scope)
               select (scope, subject),
        ];

        // On tetrahedra one backend is searched, and the other takes the fixed seeds.
        subjects = Array.FindAll(subjects, entry =>
            invariant.Dimension == 2 || entry.TestScope == subjects[0].TestScope);
        Assert.NotEmpty(subjects);
        foreach (var (index, (scope, subject)) in subjects.Index())
        {
            Search(invariant, scope, subject, seed: 100 * number + index, subject.Integrator == Integrator.Leapfrog
                ? Trials
                : Trials / 2);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void HoldsOnTheSeedsOfKiteVerify(string name)
    {
        Claim claim = Invariant.All.Single(invariant => invariant.Name == name).AsClaim();
        CheckResult[] results =
            [.. scopes.All.Select(scope => claim.Check(scope with { Thorough = false })).OfType<CheckResult>()];
        Assert.NotEmpty(results);
        Assert.All(results, result => Assert.True(result.Passed, Scopes.Describe(result)));
    }

    // The kernel is specialized for each order, and the search stops at 6.
    [Theory]
    [MemberData(nameof(HighOrders))]
    public void HighOrderKernelsAndSpacesHold(int order)
    {
        TestScope scope = scopes.All[0];
        var recipe = new Recipe(order, order, Columns: 2, Rows: 2, Holes: 1, Slivers: 0, Spokes: 0, Sheets: 1);
        Assert.All(
            new[] { SteppingInvariants.Lanes, OperatorInvariants.ScalarPolynomials }.Select(invariant =>
                Check(invariant, scope, scope.Main, recipe)),
            result => Assert.True(result.Passed, Scopes.Describe(result)));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void HighOrdersHoldOnTetrahedra(int order)
    {
        TestScope scope = scopes.All[0] with { Variants = [Variant.Tetrahedra with { HighestRandomOrder = order }] };
        Invariant[] invariants = [SpaceInvariants.Dimensions, SpaceInvariants.Continuity, SteppingInvariants.Lanes];
        Recipe recipe = Recipe.Draw(order, order) with { IsOpen = order <= 4 };
        Assert.All(
            invariants.Select(invariant => Check(SolidInvariants.Of(invariant), scope, scope.Main, recipe)),
            result => Assert.True(result.Passed, Scopes.Describe(result)));
    }

    /// <summary>Throws with the simplest recipe that fails.</summary>
    internal static void Search(Invariant invariant, TestScope scope, Subject subject, int seed, int trials) =>
        Prop.ForAll(Recipes, recipe =>
        {
            CheckResult result = Check(invariant, scope, subject, recipe);
            return result.Passed.Label(Scopes.Describe(result));
        }).Check(Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(trials)
            .WithReplay((ulong)seed, 0x9E3779B97F4A7C15));

    private static CheckResult Check(Invariant invariant, TestScope scope, Subject subject, Recipe recipe) =>
        new Claim(invariant.Name, invariant.Bound, _ => [invariant.On(scope, subject, recipe)])
        {
            Dimension = invariant.Dimension,
        }.Check(scope);
}
