using KiteVerify.Problems.Models;

namespace KiteVerify.Tests.Property.Cases;

public class CaseErrorTests
{
    // Each text follows the two lines of the mesh table.
    [Theory]
    [InlineData("[method]\nordre = 3", 4, "Did you mean 'order'")]
    [InlineData("[methods]", 3, "Did you mean 'method'")]
    [InlineData("order = 3", 3, "belongs under method")]
    [InlineData("[method]\norder = 13", 4, "from 0 to 12")]
    [InlineData("[method]\norder = 2.5", 4, "whole number")]
    [InlineData("[method]\norder = 2\norder = 3", 5, "order")]
    [InlineData("[method]\npolarization = Ez", 4, "quotes")]
    [InlineData("[method]\npolarization = 'TE'", 4, "two conventions")]
    [InlineData("[method]\npolarization = 'tm'", 4, "\"Ez\" for Hx, Hy, Ez")]
    [InlineData("[method]\nphysics = 'acoustics'\npolarization = 'Hz'", 5, "no polarization")]
    [InlineData("shape = 'rectangle'", 3, "exclude each other")]
    [InlineData("h = 0.1", 3, "no effect on a mesh file")]
    [InlineData("[units]\nlength = 'mmm'", 4, "Did you mean 'mm'")]
    [InlineData("[materials.lft]\nepsilon = 2", 3, "Did you mean 'left'")]
    [InlineData("[materials]\nepsilon = 2", 4, "[materials.NAME]")]
    [InlineData("[materials.left]\nepsilon = 0", 4, "must be positive")]
    [InlineData("[materials.left]\nepsilon = nan", 4, "must be a number")]
    [InlineData("[materials.left]\nepsilon = [[1, 2], [2, 1]]", 4, "positive definite")]
    [InlineData("[materials.left]\nepsilon = [[2, 1], [0, 2]]", 4, "symmetric")]
    [InlineData("[materials.left]\nmu = [[2, 0], [0, 1]]", 4, "cannot be a tensor for Hz")]
    [InlineData("[materials.left]\nsigma = -1", 4, "must not be negative")]
    [InlineData("[materials.left]\nmu = 'x - 0.25'", 4, "must be positive, but is -")]
    [InlineData("[materials.left]\nmu = 'sqrt(x - 0.25)'", 4, "must be finite")]
    [InlineData("[materials.left]\nmu = '1 + t'", 4, "cannot depend on t")]
    [InlineData("[materials.left]\ndensity = 2", 4, "no material property for Hz")]
    [InlineData("[boundaries]\nwal = 'pec'", 4, "Did you mean 'wall'")]
    [InlineData("[boundaries]\nwall = 'pex'", 4, "Did you mean 'pec'")]
    [InlineData("[boundaries]\nwall = 'hard'", 4, "boundary type for Hz")]
    [InlineData("[boundaries]\nwall = 'driven'", 4, "needs a value")]
    [InlineData("[boundaries]\nwall = { type = 'driven', Ez = 't' }", 4, "drives Hz")]
    [InlineData("[boundaries]\nwall = { type = 'pec', Hz = 't' }", 4, "takes no value")]
    [InlineData("[pml]\nthickness = 0.5", 3, "fill the whole mesh")]
    [InlineData("[pml]\nthickness = 0.1\nsides = ['tpo']", 5, "Did you mean 'top'")]
    [InlineData("[initial]\nEz = 'x'", 4, "field for Hz")]
    [InlineData("[time]\nstep = 0.1", 3, "'end' is missing")]
    [InlineData("[time]\nend = -1", 4, "not negative")]
    [InlineData("[time]\nend = 1\norder = 3", 5, "2, 4 or 6")]
    [InlineData("[time]\nend = 2026-01-01", 4, "date")]
    [InlineData("[probes]\nname = 'a'", 3, "double brackets")]
    [InlineData("[[probes]]\nname = 'a'\nat = [1.5, 0.5]", 5, "outside the mesh")]
    [InlineData("[[probes]]\nname = 'a'\nat = [0, 0]\n[[probes]]\nname = 'a'\nat = [1, 1]", 8, "two probes")]
    [InlineData("[[sources]]\nMz = 't'", 3, "one of at, curve, region")]
    [InlineData("[[sources]]\nat = [0, 0]", 3, "Jx, Jy, Jt, Mz")]
    [InlineData("[[sources]]\nat = [2, 0]\nMz = 't'", 4, "outside the mesh")]
    [InlineData("[[sources]]\nat = [0, 0]\nJz = 't'", 5, "source component for Hz")]
    [InlineData("[[sources]]\nregion = 'left'\nJt = 't'", 4, "direction from a curve")]
    [InlineData("[[sources]]\nat = [0, 0]\nMz = 1\nsignal = { type = 'gaussian', frequency = 1, ramp = 2 }", 6, "has no ramp")]
    [InlineData("[eigen]\ninterval = [1, 2]\ncount = 3", 5, "exclude each other")]
    public void NamesTheLineAndTheCause(string text, int line, string cause)
    {
        string message = Refusal(CaseSamples.TwoMaterials + text);
        Assert.Contains($"case.toml:{line}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "[mesh] is missing")]
    [InlineData("[mesh]\nfile = 'absent.msh'", "case.toml:2: there is no mesh file")]
    [InlineData("a = \"\\", "not valid TOML")]
    [InlineData("novelty = 1\nversion = 2", "case.toml:2: the case has format version 2")]
    [InlineData("[mesh]\nshape = 'rectangle'\nh = 1e-7", "case.toml:3: ")]
    [InlineData("[mesh]\nshape = 'rectangle'\nh = 1\nrefine = 20", "does not fit in memory")]
    public void RefusesWholeCases(string text, string cause) =>
        Assert.Contains(cause, Refusal(text), StringComparison.Ordinal);

    [Theory]
    [InlineData("[")]
    [InlineData("{b=")]
    [InlineData("[{b=")]
    public void RefusesDeepNesting(string opening) =>
        Assert.Contains("nested too deeply",
            Refusal("a = " + string.Concat(Enumerable.Repeat(opening, 100_000))), StringComparison.Ordinal);

    [Theory]
    [InlineData("[materials.left]\nsigma = 1", "sigma in region 'left'")]
    [InlineData("[boundaries]\nwall = 'absorbing'", "absorbing boundary 'wall'")]
    [InlineData("[pml]\nthickness = 0.1", "PML")]
    public void OnlyLeapfrogTakesLosses(string text, string name)
    {
        Model model = Model.Create(CaseSamples.Load(CaseSamples.TwoMaterials + text).Problem);
        Assert.Matches($"{name}.*--frequency", Assert.Throws<InputException>(model.Closed).Message);
        Assert.Matches(
            $"{name}.*Use order 2", Assert.Throws<InputException>(() => model.Stepping(new(1) { Order = 4 })).Message);
    }

    private static string Refusal(string text) =>
        Assert.Throws<InputException>(() => Model.Create(CaseSamples.Load(text).Problem)).Message;
}
