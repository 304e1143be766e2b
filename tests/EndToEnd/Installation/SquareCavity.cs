namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>A small job that shows whether a build of the program works.</summary>
internal static class SquareCavity
{
    public static string[] Arguments =>
        ["eigen", Repository.PathOf("examples/meshes/square.msh"), "--order", "6", "--count", "2", "--json"];

    /// <summary>After the zero mode, the unit square has the eigenvalue π².</summary>
    public static void AssertSolved(KiteResult result) =>
        Assert.Equal(Math.PI * Math.PI, result.Succeeded().Json.GetProperty("eigenvalues")[1].GetDouble(), 1e-9);
}
