using System.CommandLine;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Matrices;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Matrices;
using KiteVerify.Problems.Models;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite export</c>, which writes the matrices of the discrete equations M_ε u′ = Cᵀ f and M_μ f′ = −C u
/// as Matrix Market files. C is the curl, and M_ε and M_μ are the mass matrices. In 3D u is the electric field and f
/// the magnetic one. In the plane u is the vector field and f the scalar.
/// </summary>
internal sealed class ExportCommand(Command command)
{
    /// <summary>The rough size of one matrix entry in a file, for the note about a large file.</summary>
    private const double BytesPerLine = 32;

    private readonly ProblemOptions problem = new(command);
    private readonly BackendOptions backends = new(command);
    private readonly OutputOptions output = new(command);

    public static Command Create()
    {
        var command = new Command("export", "The curl, the masses and their inverses as Matrix Market files.");
        command.SetAction(new ExportCommand(command).Run);
        return command;
    }

    /// <summary>Returns the matrices to write, given the words by which file names call the fields f and u.</summary>
    private static Operator[] Matrices(string f, string u) =>
    [
        new("curl.mtx", $"C: {f} unknowns by {u} unknowns", spaces => spaces.AssembleCurl()),
        new($"mass_{f}.mtx", $"the mass of the {f} field", spaces => spaces.AssembleMass(FieldKind.Magnetic)),
        new($"mass_{u}.mtx", $"the mass of the {u} field", spaces => spaces.AssembleMass(FieldKind.Electric)),
        new($"inverse_mass_{f}.mtx", $"the inverse mass of the {f} field",
            spaces => spaces.AssembleInverseMass(FieldKind.Magnetic)),
        new($"inverse_mass_{u}.mtx", $"the inverse mass of the {u} field",
            spaces => spaces.AssembleInverseMass(FieldKind.Electric)),
    ];

    private int Run(ParseResult parse)
    {
        CaseFile input = problem.Load(parse);
        Operator[] matrices = input.Problem.IsSolid ? Matrices("magnetic", "electric") : Matrices("scalar", "vector");
        string[] files = Array.ConvertAll(matrices, matrix => matrix.File);
        output.RefuseEarlier(parse, files);
        Model model = Notes.Resolve(input);
        model.RequireNoPhases("`kite export` writes real matrices");
        if (!model.System.IsClosed)
        {
            Log.Note("conductivity, absorbing walls and a PML are no part of these operators.");
        }

        using Backend backend = backends.Start(parse);
        IDiscretization discretization = model.Discretize(backend);
        double bytes = BytesPerLine * Operators.RequireRoom(discretization);
        if (bytes > 1e9)
        {
            Log.Note($"curl.mtx will take about {MemoryLimit.Show(bytes)}.");
        }

        using ResultFolder folder = output.Folder(parse, input.Name, "export", files, backend.Communicator);
        ResolvedCase.Write(folder, input, backend);
        TextTable summary = Notes.Summary(model, discretization, backend).Add("results", folder.Path);
        foreach (var (file, meaning, assemble) in matrices)
        {
            MatrixMarketFile.Write(folder.PathOf(file), meaning, assemble(discretization), backend.Communicator);
            summary.Add(file, meaning);
        }

        folder.Result = JsonText.Object(json =>
        {
            json.Sizes(discretization, backend);
            json.WriteString("out", folder.Path);
            json.Strings("files", files.Select(folder.PathOf));
        });
        Console.Out.Write(output.Json(parse) ? folder.Result + "\n" : summary.ToString());
        return ExitCode.Done;
    }

    /// <summary>One matrix to export: its file's name, its description, and the function that assembles it.</summary>
    private sealed record Operator(string File, string Meaning, Func<IDiscretization, SparseRows> Assemble);
}
