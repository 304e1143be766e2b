using System.Numerics;
using System.Text;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Tests.Property.Cases;

public class MaterialTableTests
{
    private const double Light = 299_792_458;
    private const string Square = "[mesh]\nshape = 'rectangle'\nh = 0.5\n[units]\nlength = 'um'\n";

    // Each says n = 1.5, k = 0.25 at 500 nm and n = 2.5, k = 0.75 at 1000 nm.
    [Theory]
    [InlineData("utf-8", "wl,n\r\n0.5,1.5\r\n1,2.5\r\n\r\nwl,k\r\n0.5,0.25\r\n0.75,0.5\r\n1,0.75\r\n")]
    [InlineData("utf-16", "Wavelength(nm)\tn\tk\n1000\t2.5\t0.75\n500\t1.5\t0.25\n")]
    [InlineData("latin1", "Silver, 2 samples;;\nk;Wellenlänge [µm];n\n0,25;0,5;1,5\n;;\n0,75;1;2,5\n")]
    [InlineData("utf-8", "\"Wavelength, nm\",\"n\",\"k\"\n\"500\",\"1,5\",\"0,25\"\n\"1000\",\"2,5\",\"0,75\"")]
    [InlineData("utf-8", "# f (THz)  n  k\n 599.584916  1.5  2.5e-1\n 299.792458  2.5  0.75\n")]
    [InlineData("utf-8", "Energy (eV),Refractive index,Extinction coefficient\n2.479683969,1.5,0.25\n1.239841984,2.5,0.75")]
    [InlineData("utf-8", "wavenumber (1/cm), n, k\n20000, 1.5, 0.25\n10000, 2.5, 0.75")]
    public void ReadsTablesAsPeopleSaveThem(string encoding, string text) => Assert.InRange(
        (Read(text, encoding).Permittivity(Light / 750e-9) - Complex.Pow(new(2, 0.5), 2)).Magnitude, 0, 1e-8);

    [Theory]
    [InlineData("wavelength,n,k\n500,1,0\n600,1,0", ":1: the column 'wavelength' has no unit")]
    [InlineData("500,1,0\n600,1,0", ":1: no header")]
    [InlineData("nm,n,k\n500,1,0\n6OO,1,0", ":3: '6OO' is not a number")]
    [InlineData("nm,n,k\n500,1,5,0,1\n600,1,5,0,2", ":2: this row has more")]
    [InlineData("nm;n;k\n500;1,5;0\n1.550;1,4;0", ":3: '1.550' has another decimal mark")]
    [InlineData("nm,n,loss\n500,1,0\n600,1,0", ":1: no column is named k")]
    [InlineData("nm,n,k\n500,1,0\n#N/A,1,0", ":3: 'N/A' is not a number")]
    [InlineData("nm,n,k\n500,1,\n600,1,", "k is empty")]
    public void DoesNotGuess(string text, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Read(text, "utf-8")).Message, StringComparison.Ordinal);

    [Fact]
    public void AFitFindsTheMediumBehindATableAndSteadyStatesKeepTheTable()
    {
        static Complex Exact(double f) =>
            3 - 4 / new Complex(f * f, 0.05 * f) + 0.8 * 1.44 / new Complex(1.44 - f * f, -0.2 * f);
        (double F, double N, double K)[] rows =
        [
            .. from i in Enumerable.Range(0, 801)
               let index = Complex.Sqrt(Exact(0.4 + i / 800.0))
               select (0.4 + i / 800.0, index.Real, index.Imaginary),
        ];
        Problem problem = new(Problems.Meshing.MeshShapes.Rectangle(1, 1, 1))
        {
            Materials = [new("default") { Index = RefractiveIndex.Table(rows) }],
        };
        Model model = Model.Create(problem);
        double Error(Medium medium, double f) =>
            medium.Response(FieldKind.Electric, default, Math.Tau * f) is var (re, im)
                ? (new Complex(re.XX, im.XX) / Exact(f) - 1).Magnitude
                : 0;
        Medium fitted = model.System.Media[0];
        Assert.InRange(fitted.Poles(FieldKind.Electric).Length, 2, 3);
        Assert.All([0.45, 0.9, 1.2, 1.39], f => Assert.InRange(Error(fitted, f), 0, 1e-3));
        Assert.InRange(Error(fitted.Interpolated(), 0.9), 0, 1e-13);
        Assert.Empty(FitQuality.Find(model));
        Assert.Contains(
            "is known at",
            Assert.Throws<InputException>(() => Model.Create(problem with { Monitors = new([1, 2]) })).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("'1.7 + 0.02i'", 0)]
    [InlineData("[0.05, 3.1]", 1)]
    public void AConstantIndexIsFittedOverTheBandOrWarnedOf(string index, int warnings)
    {
        CaseFile input =
            CaseSamples.Load(Square + $"[materials.default]\nindex = {index}\n[monitors]\nwavelengths = [0.5, 0.6]");
        Assert.Equal(warnings, FitQuality.Find(Model.Create(input.Problem)).Count());
    }

    [Fact]
    public void WavelengthsAndUnitsBecomeFrequencies()
    {
        Problem problem = CaseSamples.Load(Square + """
            [materials.default]
            drude = [{ frequency = "2 eV", damping = "5 THz" }]
            [monitors]
            wavelengths = { from = 0.5, to = "1000 nm", count = 3 }
            [ringdown]
            wavelengths = [1, 2]
            """).Problem;
        double[] actual =
        [
            .. problem.Monitors!.Frequencies, problem.RingDown!.Low, problem.RingDown.High,
            problem.Materials[0].Drude![0].Frequency, problem.Materials[0].Drude![0].Damping,
        ];
        double[] expected =
            [Light / 0.5e-6, Light / 0.75e-6, Light / 1e-6, Light / 2e-6, Light / 1e-6, 4.835978484e14, 5e12];
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a / b - 1) < 1e-9);
    }

    private static RefractiveIndex Read(string text, string name)
    {
        var (path, encoding) = (Path.GetTempFileName(), Encoding.GetEncoding(name));
        try
        {
            File.WriteAllBytes(path, [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
            return new IndexTable(path, null, Units.SI("um"), Physics.Hz).Read();
        }
        finally
        {
            File.Delete(path);
        }
    }
}
