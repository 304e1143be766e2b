using System.CommandLine;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// A command's argument that names a mesh or a case file (TOML), and the flags that override the case. Each flag sets a
/// key of the case, so it is validated and recorded just as if it stood in the file.
/// </summary>
internal sealed class ProblemOptions
{
    private readonly Command command;
    private readonly Argument<string> file;

    // Each function turns one flag of a parsed command line into changes to the case. Removals of keys come first.
    private readonly List<Func<ParseResult, IEnumerable<CaseOverride>>> removals = [];
    private readonly List<Func<ParseResult, IEnumerable<CaseOverride>>> settings = [];

    /// <summary>Adds the argument and the flags to a command.</summary>
    /// <param name="eigen">Whether to add the flags for the case's table [eigen].</param>
    /// <param name="time">Whether to add the flags for the table [time].</param>
    /// <param name="bands">Whether to add the flags for the table [bands].</param>
    public ProblemOptions(Command command, bool eigen = false, bool time = false, bool bands = false)
    {
        this.command = command;
        file = (time || bands) && !eigen
            ? new CaseArgument("CASE", this) { Description = "A case file (.toml)." }
            : new CaseArgument("MESH-or-CASE", this) { Description = "A mesh file, or a case file (.toml)." };
        command.Add(file);
        AddProblemFlags(bands);
        if (bands)
        {
            Value("--count", "N", BandKeys.Table, BandKeys.Count);
            Value("--points", "N", BandKeys.Table, BandKeys.Points);
        }

        if (eigen)
        {
            AddEigenFlags();
        }

        if (time)
        {
            Value("--end", "T", TimeKeys.Table, TimeKeys.End);
            Value("--step", "DT", TimeKeys.Table, TimeKeys.Step,
                "The time step. Default: just under the stability limit.");
            Value("--time-order", "2|4|6", TimeKeys.Table, TimeKeys.Order, "The order of the time integrator.");
            Switch("--explicit", TimeKeys.Table, TimeKeys.Implicit, false, "Makes no small cell implicit.");
            Switch("--assembled", TimeKeys.Table, TimeKeys.Assembled, true, TimeKeys.Assembled.Meaning);
        }
    }

    /// <summary>The flags that set keys of the case.</summary>
    public List<Option> Flags { get; } = [];

    /// <summary>The folder in which Gmsh's meshes are kept for the next reading, or null if KITE_REMESH is 1.</summary>
    private static string? KeptMeshes => Environment.GetEnvironmentVariable("KITE_REMESH") == "1"
        ? null
        : Path.Combine(AppContext.BaseDirectory, "meshes");

    /// <summary>Returns the options that belong to a command, or null if the command takes no case.</summary>
    public static ProblemOptions? Of(Command command) =>
        command.Arguments.OfType<CaseArgument>().FirstOrDefault()?.Owner;

    /// <summary>Reads the case with the flags applied, and keeps it for the MPI ranks to compare.</summary>
    public CaseFile Load(ParseResult parse)
    {
        CaseFile input = CaseFile.Load(
            parse.GetRequiredValue(file), Overrides(parse), new(Log.Warn, Log.Note) { KeptMeshes = KeptMeshes });
        RankAgreement.Input = input;
        return input;
    }

    /// <summary>Returns the parameters that are given as a list or a range, which a sweep scans.</summary>
    public (string Name, double[] Values)[] Swept(ParseResult parse) =>
        CaseFile.Swept(parse.GetRequiredValue(file), Overrides(parse));

    /// <summary>Adds --no-pictures, for a command that draws, and returns this object.</summary>
    public ProblemOptions WithPictures()
    {
        Switch("--no-pictures", OutputKeys.Table, OutputKeys.Pictures, false, "Draw no PNG files.");
        return this;
    }

    /// <summary>Adds --tolerance, for a command that can choose its order and mesh, and returns this object.</summary>
    public ProblemOptions WithTolerance()
    {
        Value("--tolerance", "E", MethodKeys.Table, MethodKeys.Tolerance,
            "Chooses order and mesh for this relative error.");
        return this;
    }

    private CaseOverride[] Overrides(ParseResult parse) =>
        [.. removals.Concat(settings).SelectMany(flag => flag(parse))];

    private void Offer(Option option)
    {
        command.Add(option);
        Flags.Add(option);
    }

    private void AddProblemFlags(bool bands)
    {
        Assignments(
            "--set",
            "NAME=VALUE",
            "Overrides a parameter. A list A,B,C or a range FROM:TO:COUNT sweeps it.",
            "r=0.2",
            (name, value, origin) =>
                new([ParameterKeys.Table.Name, name], ParameterKeys.Parse(value, origin, CaseOverride.Parse)));
        Value("--order", "P", MethodKeys.Table, MethodKeys.Order,
            "The degree, 0 to 12; in 3D 0 or 2 to 6. Default: 4; in 3D 3.");
        if (bands)
        {
            Value("--polarization", "Hz|Ez|both", BandKeys.Table, BandKeys.Polarization);
        }
        else
        {
            Value("--polarization", "Hz|Ez", MethodKeys.Table, MethodKeys.Polarization,
                "The field along z. Default: Hz.");
        }

        Value("--physics", "maxwell|acoustics", MethodKeys.Table, MethodKeys.Equations);
        Add(
            new("--walls")
            {
                HelpName = "pec|pmc",
                Description = "The default boundary; also hard, soft or absorbing.",
            },
            BoundaryKeys.Table.Name,
            MeshNames.Default);
        ByRegion("--epsilon", MaterialKeys.Epsilon, "Relative permittivity");
        ByRegion("--mu", MaterialKeys.Mu, "Relative permeability");
        ByRegion("--sigma", MaterialKeys.Sigma, "Conductivity");
        ByRegion("--density", MaterialKeys.Density, "Density, for acoustics");
        ByRegion("--sound-speed", MaterialKeys.SoundSpeed, "Sound speed, for acoustics");
        Value("--refine", "N", MeshKeys.Table, MeshKeys.Refine);
        Value("--grade-corners", "LEVELS", MeshKeys.Table, MeshKeys.GradeCorners);
        Value("--spaces", "standard|swapped", MethodKeys.Table, MethodKeys.Spaces);
        Value("--basis", "mirror|monomial", MethodKeys.Table, MethodKeys.Basis);
    }

    private void AddEigenFlags()
    {
        Key table = EigenKeys.Table;
        Displaces(
            Value("--count", "K", table, EigenKeys.Count, "How many eigenvalues, zero modes included. Default: 10."),
            EigenKeys.Interval);
        Displaces(Value("--near", "LAMBDA", table, EigenKeys.Near), EigenKeys.Interval, EigenKeys.Frequency);
        Displaces(Value("--frequency", "F", table, EigenKeys.Frequency), EigenKeys.Interval, EigenKeys.Near);
        var interval = new Option<string[]>("--interval")
        {
            HelpName = "LOW HIGH",
            Description = "Takes all eigenvalues in it.",
            Arity = new(2, 2),
            AllowMultipleArgumentsPerToken = true,
        };
        var origin = new Origin(interval.Name);
        Offer(interval);
        settings.Add(parse => parse.GetValue(interval) is [_, _] ends
            ? [new([table.Name, EigenKeys.Interval.Name],
                new(ends.Select(end => CaseOverride.Parse(end, origin)).ToList(), origin))]
            : []);
        Displaces(interval, EigenKeys.Count, EigenKeys.Near, EigenKeys.Frequency);
        Value("--form", "scalar|vector", table, EigenKeys.Form);

        // When the flag is given, the case loses these keys, which would ask for other eigenvalues.
        void Displaces(Option option, params Key[] keys) =>
            removals.Add(parse => parse.GetResult(option) is null
                ? []
                : keys.Select(key => new CaseOverride([table.Name, key.Name], null)));
    }

    /// <summary>Adds a flag whose value sets a key in a table of the case.</summary>
    private Option<string> Value(string flag, string placeholder, Key table, Key key, string? help = null) =>
        Add(new(flag) { HelpName = placeholder, Description = help ?? key.Meaning }, table.Name, key.Name);

    /// <summary>Adds a flag whose value sets the key at a path: the names of nested tables, then the key's.</summary>
    private Option<string> Add(Option<string> option, params string[] path)
    {
        Offer(option);
        settings.Add(
            parse => parse.GetValue(option) is { } text ? [new(path, CaseOverride.Parse(text, new(option.Name)))] : []);
        return option;
    }

    /// <summary>Adds a flag that takes no value, and that sets a key to <c>value</c> when it is given.</summary>
    private void Switch(string flag, Key table, Key key, bool value, string help)
    {
        var option = new Option<bool>(flag) { Description = help, Arity = ArgumentArity.Zero };
        Offer(option);
        settings.Add(parse => parse.GetValue(option) ? [new([table.Name, key.Name], new(value, new(flag)))] : []);
    }

    /// <summary>Adds a flag of the form REGION=VALUE, which sets one property of that region's material.</summary>
    private void ByRegion(string flag, Key key, string what) => Assignments(
        flag,
        "REGION=VALUE",
        $"{what}.",
        "left=4, or default=4 for all cells",
        (region, value, origin) => new([MaterialKeys.Table.Name, region, key.Name], CaseOverride.Parse(value, origin)));

    /// <summary>Adds a flag of the form NAME=VALUE, which may be repeated.</summary>
    /// <param name="change">Turns a name and a value into the change to the case.</param>
    private void Assignments(
        string flag, string form, string help, string example, Func<string, string, Origin, CaseOverride> change)
    {
        var option = new Option<string[]>(flag)
        {
            HelpName = form,
            Description = $"{help} It may be repeated.",
            Arity = ArgumentArity.OneOrMore,
        };
        var origin = new Origin(flag);
        Offer(option);
        settings.Add(parse => (parse.GetValue(option) ?? []).Select(Setting));

        CaseOverride Setting(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? change(name, value, origin)
            : throw origin.Error($"{Names.Quote(text)} must be {form}, such as {example}.");
    }

    /// <summary>
    /// The file argument. It remembers its owner, so that <see cref="Of"/> can find that from the command.
    /// </summary>
    private sealed class CaseArgument(string name, ProblemOptions owner) : Argument<string>(name)
    {
        public ProblemOptions Owner => owner;
    }
}
