using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Lattices;

/// <summary>
/// The named points of symmetry in a lattice's Brillouin zone (Γ, X, M, K and so on), and the standard path of a band
/// diagram through them. They are found whatever the lattice's orientation and its choice of vectors.
/// </summary>
/// <param name="Kind">The kind of lattice, such as "hexagonal".</param>
/// <param name="Points">
/// The points by name, with "G" for Γ, in the reciprocal basis of the lattice vectors as they were given.
/// </param>
/// <param name="Path">The names along the border of the irreducible zone. It is empty for an oblique lattice.</param>
internal sealed record BrillouinZone(string Kind, OrderedDictionary<string, Point> Points, string[] Path)
{
    private const double Tolerance = 2e-4;

    /// <summary>Classifies a lattice by the lengths of its two shortest vectors and the angle between them.</summary>
    public static BrillouinZone Of(Lattice lattice)
    {
        if (lattice.Reduced().Vectors is not [var a, var b])
        {
            return new("one-dimensional", new() { ["G"] = default, ["X"] = new(0.5, 0) }, ["G", "X"]);
        }

        double cosine = a.Dot(b) / (a.Length * b.Length);
        bool isRight = Math.Abs(cosine) < Tolerance;
        bool hasEqualSides = Math.Abs(a.Length - b.Length) < Tolerance * b.Length;
        var sides = isRight && ComesFirst(b, a, lattice.Vectors[0]) ? new Lattice(b, a) : new(a, b);

        // Converts a point from the reciprocal basis of the sides to that of the vectors as they were given.
        Point At(double first, double second)
        {
            double Along(Point vector) =>
                Math.Round(sides.Fractions(vector).X) * first + Math.Round(sides.Fractions(vector).Y) * second + 0.0;
            return new(Along(lattice.Vectors[0]), Along(lattice.Vectors[1]));
        }

        OrderedDictionary<string, Point> Box(string corner) =>
            new() { ["G"] = default, ["X"] = At(0.5, 0), ["Y"] = At(0, 0.5), [corner] = At(0.5, 0.5) };
        if (isRight && hasEqualSides)
        {
            return new("square", Box("M"), ["G", "X", "M", "G"]);
        }

        if (isRight)
        {
            return new("rectangular", new(Box("S")) { ["M"] = At(0.5, 0.5) }, ["G", "X", "S", "Y", "G"]);
        }

        if (hasEqualSides && Math.Abs(cosine - 0.5) < Tolerance)
        {
            return new(
                "hexagonal",
                new() { ["G"] = default, ["M"] = At(0.5, 0), ["K"] = At(2.0 / 3, 1.0 / 3) },
                ["G", "M", "K", "G"]);
        }

        return new("oblique", new() { ["G"] = default }, []);
    }

    /// <summary>Returns a named point, and its label as a diagram shows it. An unknown name is refused.</summary>
    public (Point Bloch, string Label) Find(string name, Origin origin)
    {
        string key = name.ToUpperInvariant() is "Γ" or "GAMMA" ? "G" : name.ToUpperInvariant();
        return Points.TryGetValue(key, out Point point) ? (point, key == "G" ? "Γ" : key) : throw origin.Error(
            $"the {Kind} lattice has no point {Names.Quote(name)}. It has {string.Join(", ", Points.Keys)}; "
            + "give any other as [k1, k2].");
    }

    /// <summary>
    /// Tells whether the point X belongs to this side of a rectangle and not to the other. X lies along the x axis if a
    /// side does. Otherwise it lies along the first lattice vector if that is a side, and otherwise along the side that
    /// is nearer to the x axis.
    /// </summary>
    private static bool ComesFirst(Point side, Point other, Point first)
    {
        int Preference(Point one) => Math.Abs(one.Y) < Tolerance * one.Length ? 0
            : Math.Abs(one.CrossZ(first)) < Tolerance * one.Length * first.Length ? 1 : 2;
        return Preference(side) != Preference(other)
            ? Preference(side) < Preference(other)
            : Math.Abs(side.X) * other.Length > Math.Abs(other.X) * side.Length;
    }
}
