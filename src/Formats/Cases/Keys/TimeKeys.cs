using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the two tables of a case file that set up a time-domain run: [initial], the fields at t = 0, and
/// [time], the end, the step and the integrator.
/// </summary>
internal static class TimeKeys
{
    private static readonly Key<Formula>[] Fields =
    [
        .. from physics in Physics.All
        from field in physics.Fields
        select new Key<Formula>(
            field.Name,
            Kinds.InSpace,
            $"For {physics.Name}{(physics == Physics.Acoustics ? "" : " and 3D")}; in SI, {field.Unit}."),
    ];

    public static Key<CaseTable> Initial { get; } =
        new("initial", Tables.Single([.. Fields]), "The fields at t = 0. Those not given are zero.");

    public static Key<double> End { get; } =
        new("end", Kinds.NotNegative, "The last instant, which is reached exactly.") { Required = true };

    public static Key<double> Step { get; } =
        new("step", Kinds.Positive,
            "It is shortened if need be to divide `end`. Absent: just under the stability limit.");

    public static Key<int> Order { get; } = new(
        "order",
        new("2, 4 or 6", (_, value) => value.Data is long order and (2 or 4 or 6) ? (int)order : null),
        "Of the integrator; 2 is leapfrog. 4 and 6 need a closed, lossless problem.")
    {
        Default = 2L,
    };

    public static Key<double> Decay { get; } = new(
        "decay",
        Kinds.Real("a share between 0 and 1, such as 1e-8", share => share is > 0 and < 1),
        "Stops the run before `end`, once the sources are off and the energy has fallen to this share of its peak.");

    public static Key<bool> Implicit { get; } =
        new("implicit", Kinds.Flag,
            "Steps the smallest cells implicitly where that pays, so that they do not limit the step.")
        {
            Default = true,
        };

    public static Key<bool> Assembled { get; } =
        new("assembled", Kinds.Flag,
            "Steps with the backend's sparse matrices: a slow cross-check of the SIMD kernel.")
        {
            Default = false,
        };

    public static Key<CaseTable> Table { get; } =
        new("time", Tables.Single(End, Step, Order, Decay, Implicit, Assembled), "`kite run` needs it.");

    public static IEnumerable<InitialField> ReadInitial(CaseTable table) =>
        from key in Fields
        where table.Has(key)
        let formula = table.Get(key)
        select new InitialField(key.Name, (x, y, z) => formula.At(x, y, z, 0)) { Origin = table.OriginOf(key) };

    public static TimeSettings Read(CaseTable table) => new(table.Get(End))
    {
        Step = table.Number(Step),
        Order = table.Get(Order),
        Decay = table.Number(Decay),
        ImplicitCells = table.Get(Implicit),
        Assembled = table.Get(Assembled),
        StepOrigin = table.OriginOf(Step),
        OrderOrigin = table.OriginOf(Order),
    };
}
