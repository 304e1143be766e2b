using System.Text.Json;

namespace KiteVerify.Tests;

/// <summary>One entry of tests/reference/discrete-spectra.json or solid-spectra.json.</summary>
internal sealed record ReferenceSpectrum(JsonElement Entry)
{
    public static IReadOnlyList<ReferenceSpectrum> All { get; } = Read("discrete-spectra.json");

    public static IReadOnlyList<ReferenceSpectrum> Solids { get; } = Read("solid-spectra.json");

    public string MeshPath => Repository.PathOf(
        $"{(Entry.TryGetProperty("electric", out _) ? "tests/reference" : "examples")}/meshes/{Text("mesh")}");

    /// <summary>The surfaces of a solid that are not PEC.</summary>
    public IEnumerable<string> Pmc =>
        Entry.TryGetProperty("pmc", out JsonElement names) ? names.EnumerateArray().Select(name => $"{name}") : [];

    public bool Swapped => Entry.TryGetProperty("spaces", out _);

    public double[] Eigenvalues =>
        [.. Entry.GetProperty("eigenvalues").EnumerateArray().Select(value => value.GetDouble())];

    /// <summary>Relative agreement, value by value, so that a zero must be exact.</summary>
    public static void AssertClose(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
        {
            Assert.True(
                Math.Abs(actual[i] - expected[i]) <= tolerance * expected[i],
                $"Eigenvalue {i} is {actual[i]:R}, not {expected[i]:R}.");
        }
    }

    public string Text(string key) => Entry.GetProperty(key).GetString()!;

    public int Number(string key) => Entry.GetProperty(key).GetInt32();

    /// <summary>"epsilon" or "mu" by region: a number or a tensor.</summary>
    public IEnumerable<JsonProperty> Material(string key) =>
        Entry.TryGetProperty(key, out JsonElement regions) ? regions.EnumerateObject() : [];

    private static ReferenceSpectrum[] Read(string file) =>
        [.. JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Repository.PathOf($"tests/reference/{file}")))!
            .Select(entry => new ReferenceSpectrum(entry))];
}
