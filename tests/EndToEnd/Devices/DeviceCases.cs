using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Devices;

internal static class DeviceCases
{
    private static readonly (string Ez, string Hz)[] Duals =
        [("\"Ez\"", "\"Hz\""), ("\"pmc\"", "\"pec\""), ("My =", "Jy ="), ("Jz =", "Mz =")];

    /// <summary>An example's text, for any folder, with the changes for Hz that its comments give.</summary>
    public static string Text(string example, string polarization = "Ez") => Duals
        .Where(_ => polarization == "Hz")
        .Aggregate(File.ReadAllText(Repository.PathOf($"examples/{example}.toml")),
            (text, dual) => text.With(dual.Ez, dual.Hz))
        .With("meshes/", Repository.PathOf("examples/meshes") + "/");

    public static string With(this string text, string from, string to) =>
        text.Replace(from, to, StringComparison.Ordinal);

    public static JsonElement At(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (inner, name) => inner.GetProperty(name));

    public static double[] Numbers(this JsonElement json, params string[] path) =>
        [.. json.At(path).EnumerateArray().Select(item => item.GetDouble())];
}
