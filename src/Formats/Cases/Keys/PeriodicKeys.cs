using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [periodic] table of a case file, which makes the mesh the unit cell of a lattice. It gives
/// the lattice vectors and the Bloch vector k, with which a field obeys F(x + R) = exp(ik·R) F(x) for each lattice
/// vector R.
/// </summary>
internal static class PeriodicKeys
{
    /// <summary>
    /// The kind of a wave vector, given in the reciprocal basis. With one lattice vector, one number will do.
    /// </summary>
    public static Kind<Point> BlochVector { get; } = new("[k1, k2], or [k1] for one vector", (name, value) =>
        value.Data switch
        {
            List<CaseValue> and [_, _] => Kinds.Position.Read(name, value),
            List<CaseValue> and [var only] => new Point(Kinds.Number.Read(name, only), 0),
            long or double => new Point(Kinds.Number.Read(name, value), 0),
            _ => (Point?)null,
        });

    public static Key<Point[]> Vectors { get; } = new(
        "vectors",
        new("[[x, y]] or [[x1, y1], [x2, y2]]", (name, value) =>
            value.Data is List<CaseValue> { Count: 1 or 2 } items && items[0].Data is List<CaseValue>
                ? items.Select(item => Kinds.Position.Read($"each entry of {name}", item)).ToArray()
                : null),
        "The lattice vectors, in mesh units. Absent: those of the mesh file.");

    public static Key<Point> K { get; } = new(
        "k", BlochVector, "The Bloch vector: the phase along vector i is 2π times entry i. Absent: 0.");

    public static Key<CaseTable> Table { get; } = new(
        "periodic",
        Tables.Single(Vectors, K),
        "Joins the sides that lie a lattice vector apart. Without it they are walls.");

    public static Periodic? Read(CaseTable root) => root.Find(Table) is not { } table ? null : new()
    {
        Vectors = [.. (table.Find(Vectors) ?? []).Select(vector => (vector.X, vector.Y))],
        K = table.Number(K) is { } k ? (k.X, k.Y) : default,
        Origin = table.OriginOf(Vectors),
    };
}
