using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Tests.Property.Cases;

namespace KiteVerify.Tests.Property.Solids;

/// <summary>What a case on tetrahedra takes, refuses and warns of.</summary>
public sealed class SolidCaseTests
{
    private const string Box = "[mesh]\nshape = 'box'\nh = 0.5\n", Square = "[mesh]\nshape = 'rectangle'\nh = 0.5\n";
    private const string Dipole = "[time]\nend = 9\n[[sources]]\nat = [0.1, 0.1, 0.1]\nJz = 1\n";

    [Theory]
    [InlineData("[pml]\nthickness = 0.2\nsides = ['front']", "PML")]
    [InlineData("[periodic]\nvectors = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]", "lattice")]
    [InlineData("[bands]\ncount = 3", "band structure")]
    [InlineData("[[ports]]\nname = 'in'\nsurface = 'left'", "ports")]
    [InlineData("[[beams]]\ncurve = 'left'\nwaist = 1\nfocus = [0, 0, 0]", "beams")]
    [InlineData("[plane_wave]\nsignal = 't'", "plane wave")]
    [InlineData("[curves]\nline = [[0, 0, 0], [1, 1, 1]]", "curves")]
    [InlineData("[[sources]]\ncurve = [[0, 0, 0], [1, 1, 1]]\nJz = 1", "curves")]
    [InlineData("[materials.default]\ndrude = { frequency = 1 }", "dispersion")]
    [InlineData("[materials.default]\nloss_tangent = 1e-3", "loss_tangent")]
    [InlineData("[materials.default]\nindex = [1.5, 0.1]", "complex index")]
    [InlineData("[method]\nphysics = 'acoustics'", "acoustics")]
    [InlineData("[method]\npolarization = 'Hz'", "polarization")]
    [InlineData("[method]\nspaces = 'swapped'", "swapped")]
    [InlineData("[method]\nbasis = 'monomial'", "monomial")]
    [InlineData("grade_corners = 2", "grade_corners")]
    [InlineData("[eigen]\nfrequency = 1", "--frequency")]
    [InlineData("[monitors]\nfrequencies = [1]\nfar_field = 'top'", "far field")]
    [InlineData("[monitors]\nfrequencies = [1]\nfields = ['top']", "fields along")]
    [InlineData("[pictures]\nunfold = ['left']", "unfold")]
    public void WhatTetrahedraLackIsRefusedByNameAndLine(string text, string name) =>
        Assert.Matches($@"case\.toml(:\d+)?: in 3D, tetrahedra take no .*{name}", Refusal(Box + text));

    [Theory]
    [InlineData("[geometry]\nfrom = [0, 0, 0]\nto = [1, 1, 1]", ":1: in 3D, tetrahedra take no [geometry]")]
    [InlineData(Box + "[[probes]]\nname = 'a'\nat = [0.5, 0.5]", ":6: at has two coordinates, but the mesh is 3D")]
    [InlineData(
        Square + "[[sources]]\nat = [0.5, 0.5, 0]\nJx = 1", ":5: at has three coordinates, but the mesh lies in")]
    [InlineData(Square + "[initial]\nHz = 'x*z'", ":5: in the formula 'x*z': the mesh lies in the plane")]
    [InlineData(Square + "[[sources]]\nsurface = 'left'\nJx = 1", "has no surfaces")]
    [InlineData(Square + "[pictures]\ncut = 'z'", "nothing to cut")]
    [InlineData(Square + "[materials.default]\nepsilon = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]", "3 × 3 tensor, but")]
    [InlineData(Box + "[materials.default]\nmu = [[1, 0], [0, 1]]", ":5: mu is a 2 × 2 tensor, but the mesh is 3D")]
    [InlineData(Box + "[materials.default]\nmu = [[1, 0, 1], [0, 2, 0], [0, 0, 2]]", "must be symmetric")]
    [InlineData(Box + "[materials.default]\nmu = [[1, 0, 0], [0, -1, 0], [0, 0, -1]]", "must be positive definite")]
    [InlineData(Box + "[materials.default]\nepsilon = '0.9 - z'", "must be positive")]
    [InlineData(Box + "[materials.default]\ndensity = 2", "no material property")]
    [InlineData(Box + "[method]\norder = 1", ":5: order 1 does not converge")]
    [InlineData(Box + "[boundaries]\ntop = { type = 'driven', Ex = 1, Hy = 1 }", "either tangential E or tangential H")]
    [InlineData(Box + "[boundaries]\ntop = { type = 'driven', signal = 't' }", "needs a component")]
    [InlineData(Box + "[[sources]]\nsurface = 'top'\nJt = 1", "Valid: Jx, Jy, Jz, Mx, My, Mz")]
    [InlineData(Box + "[[sources]]\nsurface = 'tip'\nJx = 1", "unknown surface 'tip'. Did you mean 'top'?")]
    [InlineData(
        Box + "[[probes]]\nname = 'a'\nat = [2, 0, 0]", "(2, 0, 0) is outside the mesh, which spans (0, 0, 0) to")]
    [InlineData(Box + "[pictures]\ncut = { y = 2 }", "the cut misses the mesh")]
    public void ASlipGetsItsMessage(string text, string message) => Assert.Contains(message, Refusal(text));

    [Fact]
    public void TheLibraryIsRefusedAlike()
    {
        var problem = new Problem(Bricks.Guide);
        (Problem Problem, string Message)[] slips =
        [
            (problem with { Pml = new(0.2) }, "no PML"),
            (problem with { Physics = Physics.Ez }, "no polarization"),
            (problem with { Physics = Physics.Acoustics }, "no acoustics"),
            (problem with { Periodic = new() }, "no lattice"),
            (problem with { Probes = [new("p", 0.1, 0.1)] }, "two coordinates"),
            (problem with { Sources = [Current.AtPoint(0.1, 0.1, "Jz", Excitation.Uniform(Math.Sin))] },
                "two coordinates"),
            (problem with { Boundaries = [new("top", "driven") { Value = Excitation.Uniform(Math.Sin) }] },
                "tangential E"),
        ];
        Assert.All(slips, slip =>
            Assert.Contains(slip.Message, Assert.Throws<InputException>(() => Model.Create(slip.Problem)).Message));
    }

    [Fact]
    public void TheManualListsAllThatIsLacking()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/solids.md"));
        Assert.Contains(PlanarOnly.All, feature => feature.Key is not null);
        Assert.All(PlanarOnly.All.Where(feature => feature.Key is not null), feature =>
            Assert.Contains(
                feature.Key.Split('.')[^1], page[page.IndexOf("## What 3D lacks", StringComparison.Ordinal)..]));
    }

    [Fact]
    public void FormulasSeeZAndTheResolvedCaseIsTheSameCase()
    {
        CaseFile input = CaseSamples.Load(Box + """
            [parameters]
            a = 0.5
            [materials.default]
            epsilon = [[2, 0, "a*z"], [0, 3, 0], ["a*z", 0, 4]]
            [initial]
            Hy = "x + 10*y + 100*z"
            """);
        Model model = Model.Create(input.Problem);
        Model again = Model.Create(CaseSamples.Load(ResolvedCase.Text(input)).Problem);
        Assert.All([model, again], one =>
        {
            Assert.Equal(3, one.Problem.Order);
            Assert.Equal(new(new(2, 0, 0.25), new(0, 3, 0), new(0.25, 0, 4)),
                one.System.Media[0].Permittivity.At(new(0, 0, 0.5)));
            Assert.Equal(new(default, new(0, 321, 0)), one.Initial(new(1, 2, 3)));
        });
    }

    [Fact]
    public void TheIdentityOfACaseSeesZCurvedNodesAndTheOrder()
    {
        CaseFile input = CaseSamples.Load(Box);
        Mesh mesh = input.Problem.Mesh;
        Mesh Changed(double stretch, double bulge) =>
            new(mesh.Shape, [.. mesh.Vertices.Select(at => at with { Z = stretch * at.Z })], mesh.CellVertices)
            {
                CurvedCells =
                [
                    CurvedCell.Interpolate(2, xi =>
                        mesh.Map(new(0, 0, xi)).Position + new Point(0, 0, bulge * xi.X * xi.Y), 3),
                    .. new CurvedCell[mesh.CellCount - 1],
                ],
            };
        SortedDictionary<string, string> Of(CaseFile file, Mesh cells = null) =>
            CaseIdentity.Of(file, Model.Create(file.Problem with { Mesh = cells ?? mesh }));
        Assert.Null(CaseIdentity.Difference(Of(input, Changed(1, 0)), Of(input, Changed(1, 0))));
        Assert.NotNull(CaseIdentity.Difference(Of(input, Changed(1, 0)), Of(input, Changed(1.01, 0))));
        Assert.NotNull(CaseIdentity.Difference(Of(input, Changed(1, 0)), Of(input, Changed(1, 0.01))));
        Assert.Null(CaseIdentity.Difference(Of(input), Of(CaseSamples.Load(ResolvedCase.Text(input)))));
        Assert.Contains("order", CaseIdentity.Difference(Of(input), Of(CaseSamples.Load(Box + "[method]\norder = 4"))));
    }

    [Theory]
    [InlineData("signal = { type = 'gaussian', frequency = 1 }\n[[probes]]\nname = 'p'\nat = [0.9, 0.9, 0.9]", null)]
    [InlineData("signal = { type = 'gaussian', frequency = 3 }", "too coarse")]
    [InlineData("[monitors]\nfrequencies = [2]", null)]
    [InlineData("[monitors]\nfrequencies = [2]\n[method]\norder = 2", "order 2 needs 14")]
    [InlineData(
        "[monitors]\nfrequencies = [2]\n[materials.default]\nmu = [[1, 0, 0], [0, 1, 0], [0, 0, 4]]", "too coarse")]
    [InlineData("[[probes]]\nname = 'p'\nat = [0.4, 0.3, 0.2]", "probe 'p' lies within a cell of a point source")]
    [InlineData("[monitors]\nfrequencies = [1]\nflux = ['top', 'left']", "surface 'left' lies within")]
    [InlineData("[boundaries]\ntop = { type = 'driven', Ez = 1 }", "Ez is normal to the boundary 'top'")]
    [InlineData("[[sources]]\nsurface = 'top'\nJx = 1", "Jx lies on a pec wall")]
    [InlineData("[[sources]]\nsurface = 'top'\nMx = 1", null)]
    public void ADoubtfulCaseGetsOneWarning(string text, string? warning)
    {
        CaseFile input = CaseSamples.Load(Box + Dipole + text);
        IReadOnlyList<string> warnings = Advice.ForRun(input.Problem, input.Time);
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, given => Assert.Contains(warning, given));
    }

    [Theory]
    [InlineData("b", "d", null)]
    [InlineData("d", "b", "the input surface 'd' is behind the device")]
    [InlineData("a", "d", "the input surface 'a' lies on the source")]
    [InlineData("c", "b", "the output surface 'b' lies between")]
    public void TransmissionSurfacesMustBeInOrder(string input, string output, string? fault)
    {
        var problem = new Problem(Bricks.Guide)
        {
            Materials = [new("slab") { Epsilon = 2 }],
            Sources = [Current.OnCurve("a", "Jz", Excitation.Uniform(Math.Sin))],
            Monitors = new([1]) { Ports = new(input, output, ["slab"]) },
        };
        Assert.StartsWith(fault ?? "none", PortPlacement.Fault(Model.Create(problem)) ?? "none");
    }

    private static string Refusal(string text) =>
        Assert.Throws<InputException>(() =>
            FieldPicture.Validate(Model.Create(CaseSamples.Load(text).Problem))).Message;
}
