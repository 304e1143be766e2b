using KiteVerify.Formats.Cases;

namespace KiteVerify.Tests.Property.Cases;

internal static class CaseSamples
{
    /// <summary>Two lines: the unit square with the regions left and right and the curve wall.</summary>
    public static string TwoMaterials { get; } =
        $"[mesh]\nfile = '{Repository.PathOf("examples/meshes/two-material.msh")}'\n";

    /// <summary>A valid case with every kind of value.</summary>
    public static string Rich { get; } = "version = 1\n" + TwoMaterials + """
        refine = 0
        [units]
        length = "µm"  # a comment
        [method]
        order = 2
        polarization = "Hz"
        [materials.left]
        epsilon = [[2, 0.5], [0.5, "3 + x"]]
        sigma = 0.1
        [materials.3]
        mu = "1 + x^2 * sin(y)"
        [boundaries]
        default = "pmc"
        wall = { type = "driven", Hz = "cos(pi*x)", signal = { type = "gaussian", frequency = 3e14 } }
        [pml]
        thickness = 0.2
        sides = ["top", "left"]
        [[sources]]
        at = [0.4, 0.5]
        Jx = 1
        signal = "sin(1e15*t)"
        [[sources]]
        region = "right"
        Mz = "x*t"
        [initial]
        Ex = "y"
        [time]
        end = 4e-15
        [[probes]]
        name = "tête \"1\""
        at = [0.5, 0.25]
        [snapshots]
        interval = 1e-15
        [eigen]
        interval = [1, 20]

        """;

    public static CaseFile Load(string text, params CaseOverride[] overrides) =>
        Load(System.Text.Encoding.UTF8.GetBytes(text), overrides);

    public static CaseFile Load(byte[] bytes, params CaseOverride[] overrides)
    {
        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch.PathOf("case.toml"), bytes);
        return CaseFile.Load(scratch.PathOf("case.toml"), overrides, null);
    }
}
