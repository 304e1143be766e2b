using System.Text;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

/// <summary>
/// Whatever is done to a file, the reader gives a valid mesh or one clear line, and allocates in
/// proportion to the file.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class DamagedFileTests : IDisposable
{
    private const int Trials = 1000;

    private static readonly string[] Words =
    [
        "", "0", "-1", "1", "2", "3", "9", "2147483647", "-2147483648", "99999999999", "1e308", "1e-320",
        "nan", "0.5", "x", "$Nodes", "\"", "#", "\n",
    ];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory(Timeout = 120_000)]
    [InlineData("2.2")]
    [InlineData("4.0")]
    [InlineData("4.1")]
    [InlineData("2.2 binary")]
    [InlineData("4.0 binary")]
    [InlineData("4.1 binary")]
    [InlineData("vol")]
    [InlineData("mesh")]
    [InlineData("freefem")]
    [InlineData("vtk")]
    [InlineData("node")]
    [InlineData("ele")]
    public Task DamageGivesAClearErrorOrAValidMesh(string format) => Task.Run(() =>
    {
        scratch.Write("a.node", TriangleNodes);
        scratch.Write("a.ele", TriangleCells);
        byte[] intact = Sample(format);
        string path = scratch.PathOf($"a.{format}");
        int refused =
            Enumerable.Range(0, Trials).Count(seed => IsRefused(path, Damage(intact, new Random(seed)), seed));
        Assert.InRange(refused, Trials / 3, Trials - 1);
    });

    [Theory]
    [InlineData("2.2")]
    [InlineData("4.1")]
    [InlineData("4.0 binary")]
    public void EveryTruncationOfAGmshFileIsRefused(string format)
    {
        byte[] intact = Sample(format);
        Assert.All(Enumerable.Range(0, intact.Length - 1),
            length => Assert.True(IsRefused(scratch.PathOf("a.msh"), intact[..length], length)));
    }

    private static bool IsRefused(string path, byte[] bytes, int seed)
    {
        // Overwriting a file in place waits for the disk.
        File.Delete(path);
        File.WriteAllBytes(path, bytes);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Mesh mesh = null;
        Exception error = Record.Exception(() => mesh = MeshFile.Read(path, _ => { }));
        Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 1_000_000, $"seed {seed} allocates too much");
        if (error is null)
        {
            Assert.All(Enumerable.Range(0, mesh.CellCount),
                cell => Assert.InRange(mesh.Area(cell), double.Epsilon, double.MaxValue));
            Assert.All(mesh.Twins.Index(), edge => Assert.True(edge.Item < 0 || mesh.Twins[edge.Item] == edge.Index));
            return false;
        }

        bool clear = error is InputException
            && error.Message.StartsWith(Path.GetDirectoryName(path), StringComparison.Ordinal);
        Assert.True(clear && !error.Message.Any(char.IsControl), $"seed {seed}: {error}");
        return true;
    }

    private static byte[] Damage(byte[] intact, Random random)
    {
        string text = Encoding.Latin1.GetString(intact);
        for (int round = random.Next(1, 3); round > 0 && text.Length > 0; round--)
        {
            int at = random.Next(text.Length), end = Math.Min(text.Length, at + random.Next(1, 30));
            int wordStart = text.LastIndexOfAny([' ', '\n'], at) + 1,
                wordEnd = (text + " ").IndexOfAny([' ', '\n'], wordStart);
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 => text[..at] + text[end..],
                2 => text[..end] + text[at..],
                3 => text[..at] + (char)random.Next(256) + text[(at + 1)..],
                4 => text[..at] + (char)(text[at] ^ (1 << random.Next(8))) + text[(at + 1)..],
                _ => text[..wordStart] + Words[random.Next(Words.Length)] + text[wordEnd..],
            };
        }

        return Encoding.Latin1.GetBytes(text);
    }

    private byte[] Sample(string format) => format switch
    {
        "2.2" => Encoding.ASCII.GetBytes(Gmsh22),
        "4.0" => Encoding.ASCII.GetBytes(Gmsh40),
        "4.1" => Encoding.ASCII.GetBytes(Gmsh41),
        "vol" => Encoding.ASCII.GetBytes(Netgen),
        "mesh" => Encoding.ASCII.GetBytes(Medit),
        "freefem" => Encoding.ASCII.GetBytes(FreeFem),
        "vtk" => Encoding.ASCII.GetBytes(Vtk),
        "node" => Encoding.ASCII.GetBytes(TriangleNodes),
        "ele" => Encoding.ASCII.GetBytes(TriangleCells),
        "4.0 binary" => FormatTests.BinaryGmsh40(bigEndian: false),
        _ => CurvedBinary(format == "2.2 binary" ? "msh22" : "msh41"),
    };

    private byte[] CurvedBinary(string format)
    {
        string path = scratch.PathOf("disk.msh");
        string geometry = scratch.Write("disk.geo", CurvedMeshTests.DiskGeometry(h: 2, order: 3));
        RunTool("gmsh", geometry, "-2", "-bin", "-format", format, "-o", path);
        return File.ReadAllBytes(path);
    }
}
