using KiteVerify.Problems;
using KiteVerify.Problems.Lattices;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [bands] table of a case file, which sets up the band diagram of a periodic structure: the
/// path of wave vectors through the Brillouin zone, the number of bands and the polarizations.
/// </summary>
internal static class BandKeys
{
    /// <summary>A corner of the path: the name of a symmetry point, or a wave vector in the reciprocal basis.</summary>
    private static readonly Kind<ZonePoint> Corner = new("a name in quotes or [k1, k2]", (name, value) =>
    {
        if (value.Data is string word)
        {
            return new ZonePoint(word);
        }

        var (first, second) = PeriodicKeys.BlochVector.Read(name, value);
        return new ZonePoint(first, second);
    });

    public static Key<ZonePoint[]> Path { get; } = new(
        "path",
        Kinds.List("a list of names, or of points like k", Corner),
        "The corners of the path, such as \"G\", \"X\", \"M\", \"K\". Absent: around the irreducible zone.");

    public static Key<int> Points { get; } =
        new("points", Kinds.Whole(1), "The intervals on each leg.") { Default = 10L };

    public static Key<int> Count { get; } = new("count", Kinds.Whole(1), "How many bands.") { Default = 8L };

    public static Key<Physics[]> Polarization { get; } = new(
        "polarization",
        Kinds.Choice<Physics[]>(("Hz", [Physics.Hz]), ("Ez", [Physics.Ez]), ("both", [Physics.Hz, Physics.Ez])),
        "With both, the gaps that they share are listed too. Absent: that of [method].");

    public static Key<CaseTable> Table { get; } = new(
        "bands", Tables.Single(Path, Points, Count, Polarization), "What `kite bands` computes. It needs [periodic].");

    public static BandSettings Read(CaseTable root) => new()
    {
        Path = root.Table(Table).Find(Path) ?? [],
        Points = root.Table(Table).Get(Points),
        Count = root.Table(Table).Get(Count),
        Origin = root.Table(Table).OriginOf(Path),
    };

    /// <summary>Raises the errors that <c>kite bands</c> would raise, if the case has a [bands] table.</summary>
    public static void Validate(CaseTable root, Model model)
    {
        if (root.Has(Table))
        {
            Problems(root, model.Problem);
            Bands.PathOf(model, Read(root));
        }
    }

    /// <summary>Returns one copy of the problem for each polarization that [bands] asks for.</summary>
    public static Problem[] Problems(CaseTable root, Problem problem) => root.Table(Table).Find(Polarization) switch
    {
        null => [problem],
        _ when problem.Physics == Physics.Acoustics =>
            throw root.Table(Table).OriginOf(Polarization).Error("acoustics has no polarization. Remove it."),
        var all => Array.ConvertAll(all, physics => problem with { Physics = physics }),
    };
}
