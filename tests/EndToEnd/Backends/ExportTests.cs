using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Backends;

public sealed class ExportTests
{
    private const string Script = """
        import json, sys
        from scipy import io, linalg
        read = lambda name: io.mmread(f"{sys.argv[1]}/{name}.mtx").toarray()
        curl = read("curl")
        values = linalg.eigh(curl @ linalg.solve(read("mass_vector"), curl.T), read("mass_scalar"), eigvals_only=True)
        again = sorted(linalg.eigvals(read("inverse_mass_scalar") @ curl @ read("inverse_mass_vector") @ curl.T).real)
        print(json.dumps([list(curl.shape), list(values[:12]), again[:12]]))
        """;

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void SciPyGetsTheReferenceSpectrumFromTheFiles(int ranks)
    {
        using var scratch = new ScratchFolder();
        ReferenceSpectrum reference = ReferenceSpectrum.All[3];
        string[] export = ["export", reference.MeshPath, "--order", "1", "--walls", "pmc", "--out", scratch.Path];
        KiteProcess.RunOnRanks(ranks, export).Succeeded();
        double[][] found = KiteProcess.Execute(["/usr/bin/python3", "-c", Script, scratch.Path])
            .Succeeded().Json.Deserialize<double[][]>()!;
        Assert.Equal([reference.Number("scalar_dofs"), reference.Number("vector_dofs")], found[0]);
        Assert.All(found[1..], values => ReferenceSpectrum.AssertClose(reference.Eigenvalues, values, 1e-10));
        KiteProcess.Run(export).Refused("already holds results");
    }
}
