using System.CommandLine;
using System.Text.Json;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Matrices;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Comparison;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite compare</c>. It puts one case to both backends, the managed one (written in C#) and PETSc, and
/// checks that their operators, eigenvalues, time steps and frequency-domain results agree. The managed backend is the
/// reference and runs on the first MPI rank alone. PETSc is the candidate and runs on all ranks.
/// </summary>
internal sealed class CompareCommand(Command command)
{
    private readonly ProblemOptions problem = new(command, eigen: true);
    private readonly BackendOptions backends = new(command, choice: false);
    private readonly OutputOptions output = new(command, files: false);

    public static Command Create()
    {
        var command =
            new Command("compare", "The managed and the PETSc backend side by side. Exits with 1 if they disagree.");
        command.SetAction(new CompareCommand(command).Run);
        return command;
    }

    /// <summary>Prints the summary, both backends' eigenvalues and costs, and the checks.</summary>
    private static void Print(BackendComparison comparison, BackendSide managed, TextTable summary)
    {
        var eigenvalues = new TextTable("eigenvalue", "managed", "petsc");
        var (managedValues, petscValues) = comparison.Eigenvalues;
        for (int index = 0; index < Math.Max(managedValues.Length, petscValues.Length); index++)
        {
            eigenvalues.Add($"{index + 1}", Entry(managedValues, index), Entry(petscValues, index));
        }

        var costs = new TextTable("time, added memory", "managed", "petsc");
        foreach (Cost cost in comparison.Candidate.Costs)
        {
            costs.Add(cost.Stage, Show(managed.Costs.Find(other => other.Stage == cost.Stage)), Show(cost));
        }

        Console.Out.Write($"{summary}\n{(managedValues.Length > 0 ? $"{eigenvalues}\n" : "")}{costs}\n");
        Print(comparison.Checks);

        static string Entry(double[] values, int index) =>
            index < values.Length ? TextTable.Quantity(values[index], format: "G15") : "none";

        static string Show(Cost? cost) =>
            cost is null ? "" : $"{TextTable.Quantity(cost.Seconds, "s", "F2")}, {MemoryLimit.Show(cost.Bytes)}";
    }

    private static void Print(List<CheckResult> checks)
    {
        CheckPrinter.Print(checks);
        Console.Out.WriteLine(
            checks.TrueForAll(check => check.Passed) ? "\nThe backends agree." : "\nThe backends DISAGREE.");
    }

    /// <summary>Writes one backend's eigenvalues, and the time and memory of each stage, as a JSON object.</summary>
    private static void WriteSide(Utf8JsonWriter json, string name, BackendSide side, double[] eigenvalues) =>
        json.Object(name, () =>
        {
            json.Numbers("eigenvalues", eigenvalues);
            json.Object("seconds", () => WriteCosts(json, side, cost => cost.Seconds));
            json.Object("added_bytes", () => WriteCosts(json, side, cost => cost.Bytes));
        });

    private static void WriteCosts(Utf8JsonWriter json, BackendSide side, Func<Cost, double> amount)
    {
        foreach (Cost cost in side.Costs)
        {
            json.Number(cost.Stage.Replace(' ', '_'), amount(cost));
        }
    }

    /// <summary>
    /// Compares the operators, the eigenvalues if the problem is closed and lossless, and a short run. If memory
    /// allows, PETSc finds its eigenvalues with its own "plain" solver on the assembled matrices, which does not
    /// use kite's search.
    /// </summary>
    private static BackendComparison Compare(Model model, CaseFile input, Backend managed, Backend petsc)
    {
        var comparison = new BackendComparison(model, managed, petsc);
        SteppingOptions stepping = model.Stepping(input.Time ?? new(1));
        bool closed = model.System.IsClosed;
        Operators.RequireRoom(comparison.Whole);
        MemoryLimit.Require(
            comparison.Whole, TimeSteppers.EstimateBytes(comparison.Whole, stepping with { Assembled = true }));
        if (closed)
        {
            Spectrum.RequireMemory(comparison.Whole, input.Eigen);
        }
        else
        {
            Log.Note(
                "this problem is lossy or open, so it has no eigenvalues to compare. "
                + "--frequency compares its resonances.");
        }

        comparison.CompareOperators();
        if (closed)
        {
            double bytes = PlainSpectrum.EstimateBytes(comparison.Whole, petsc.Communicator.Size);
            bool fits = petsc.Communicator.Max(bytes / MemoryLimit.Available) < 0.8;
            if (!fits && !model.Problem.IsSolid)
            {
                Log.Note($"PETSc's plain eigensolver would need about {MemoryLimit.Show(bytes)}, so both backends use "
                    + "the multiplier system, and a fault in it would go unseen. Compare on a coarser mesh as well.");
            }

            comparison.CompareSpectra(input.Eigen, plain: fits);
        }

        comparison.CompareRuns(stepping);
        return comparison;
    }

    /// <summary>
    /// Prints the frequency-domain checks of a case that allows no other comparison, and returns the exit code.
    /// </summary>
    private static int ReportAlone(List<CheckResult> checks, Model model, Backend petsc, bool asJson)
    {
        var whole = new Discretization(model.System, model.Element);
        if (asJson)
        {
            Console.Out.WriteLine(JsonText.Object(json =>
            {
                json.Sizes(whole, petsc);
                json.Checks(checks);
            }));
        }
        else
        {
            Console.Out.WriteLine(Notes.Summary(model, whole, petsc));
            Print(checks);
        }

        return petsc.Communicator.Max(checks.Count(check => !check.Passed)) == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private int Run(ParseResult parse)
    {
        CaseFile input = problem.Load(parse);
        Model model = Notes.Resolve(input);
        using Backend petsc = Job.StartBackend("petsc", backends.Threads(parse));
        using var managed = new ManagedBackend(petsc.Threads.Count);
        List<CheckResult>? harmonic = HarmonicJobs.Compare(model, input, managed, petsc);
        if (harmonic is not null && (model.System.HasPhases || (input.Time is null && !model.System.IsClosed)))
        {
            return ReportAlone(harmonic, model, petsc, output.Json(parse));
        }

        BackendComparison comparison = Compare(model, input, managed, petsc);
        comparison.Checks.AddRange(harmonic ?? []);

        // Only the first rank has the reference's results.
        if (comparison.Reference is { } reference && output.Json(parse))
        {
            Console.Out.WriteLine(JsonText.Object(json =>
            {
                json.Sizes(comparison.Whole, petsc);
                json.Checks(comparison.Checks);
                WriteSide(json, managed.Name, reference, comparison.Eigenvalues.Reference);
                WriteSide(json, petsc.Name, comparison.Candidate, comparison.Eigenvalues.Candidate);
            }));
        }
        else if (comparison.Reference is not null)
        {
            TextTable summary =
                Notes.Summary(model, comparison.Whole, petsc).Add("run", $"{BackendComparison.Steps} steps");
            Print(comparison, comparison.Reference, summary);
        }

        return petsc.Communicator.Max(comparison.Checks.Count(check => !check.Passed)) == 0
            ? ExitCode.Done
            : ExitCode.Failed;
    }
}
