using System.Text.Json;

namespace KiteVerify.Tests;

/// <summary>One entry of tests/reference/discrete-spectra.json.</summary>
internal sealed record ReferenceSpectrum(JsonElement Entry)
{
    public static IReadOnlyList<ReferenceSpectrum> All { get; } =
        [.. JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Repository.PathOf("tests/reference/discrete-spectra.json")))!
            .Select(entry => new ReferenceSpectrum(entry))];

    public string MeshPath => Repository.PathOf($"examples/meshes/{Text("mesh")}");

    public bool Swapped => Entry.TryGetProperty("spaces", out _);

    public double[] Eigenvalues => [.. Entry.GetProperty("eigenvalues").EnumerateArray().Select(value => value.GetDouble())];

    /// <summary>Relative agreement, value by value, so that a zero must be exact.</summary>
    public static void AssertClose(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
        {
            Assert.True(
                Math.Abs(actual[i] - expected[i]) <= tolerance * expected[i], $"Eigenvalue {i} is {actual[i]:R}, not {expected[i]:R}.");
        }
    }

    public string Text(string key) => Entry.GetProperty(key).GetString()!;

    public int Number(string key) => Entry.GetProperty(key).GetInt32();

    /// <summary>"epsilon" or "mu" by region: a number or a tensor.</summary>
    public IEnumerable<JsonProperty> Material(string key) =>
        Entry.TryGetProperty(key, out JsonElement regions) ? regions.EnumerateObject() : [];
}
