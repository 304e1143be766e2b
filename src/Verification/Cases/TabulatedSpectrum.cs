using System.Text.Json.Nodes;
using KiteVerify.Problems;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// One entry of the built-in reference tables: the numbers of unknowns, the stable time step and the eigenvalues of the
/// discrete method on one mesh, as a separate SciPy implementation found them. <c>ReferenceClaims</c> checks that this
/// program reproduces them. <c>Spaces</c> is "standard" or "swapped".
/// </summary>
internal sealed record TabulatedSpectrum(
    string Name, string Spaces, Problem Problem, Dimensions Unknowns, double StableStep, double[] Eigenvalues)
{
    public static IReadOnlyList<TabulatedSpectrum> Planar { get; } = [.. Read("discrete-spectra.json")];

    /// <summary>The entries on tetrahedra, from the fewest unknowns to the most.</summary>
    public static IReadOnlyList<TabulatedSpectrum> Solid { get; } =
        [.. Read("solid-spectra.json").OrderBy(entry => entry.Unknowns.Magnetic)];

    private static IEnumerable<TabulatedSpectrum> Read(string file) =>
        JsonNode.Parse(Embedded.Bytes(file))!.AsArray().Select(entry => Parse(entry!));

    private static TabulatedSpectrum Parse(JsonNode entry)
    {
        string? Text(string key) => entry[key]?.ToString();
        IEnumerable<(string Region, MaterialValue Value)> ByRegion(string key) =>
            entry[key]?.AsObject().Select(pair => (pair.Key, Value(pair.Value!))) ?? [];
        var problem = new Problem(Embedded.Mesh(Text("mesh")!))
        {
            Order = (int)entry["order"]!,
            Physics = Physics.All.SingleOrDefault(physics => physics.Name == Text("polarization")) ?? Physics.Solid,
            Boundaries =
            [
                new("default", Text("walls") ?? "pec"),
                .. entry["pmc"]?.AsArray().Select(surface => new Boundary(surface!.ToString(), "pmc")) ?? [],
            ],
            Materials =
            [
                .. ByRegion("epsilon").Select(given => new Material(given.Region) { Epsilon = given.Value }),
                .. ByRegion("mu").Select(given => new Material(given.Region) { Mu = given.Value }),
            ],
        };
        return new(
            $"{Text("mesh")}, order {problem.Order}, {problem.Physics.Name}, {problem.Boundaries[0].Type}",
            Text("spaces") ?? "standard",
            problem,
            new((long)(entry["scalar_dofs"] ?? entry["magnetic"])!, (long)(entry["vector_dofs"] ?? entry["electric"])!),
            (double)entry["stable_step"]!,
            [.. entry["eigenvalues"]!.AsArray().Select(value => (double)value!)]);
    }

    /// <summary>Reads a material coefficient, which is a number or a symmetric 2 × 2 or 3 × 3 matrix.</summary>
    private static MaterialValue Value(JsonNode node)
    {
        double At(int row, int column) => (double)node[row]![column]!;
        return node is not JsonArray rows ? (double)node
            : rows.Count == 2 ? MaterialValue.Tensor(At(0, 0), At(0, 1), At(1, 1))
            : MaterialValue.Tensor(At(0, 0), At(0, 1), At(0, 2), At(1, 1), At(1, 2), At(2, 2));
    }
}
