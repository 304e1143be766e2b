using System.CommandLine;
using KiteVerify.Cli.Commands;
using KiteVerify.Cli.Frame;

// This is the entry point of the program kite. Job sets this process up, alone or as one of several MPI processes, and
// turns failures into exit codes. CommandLine parses the arguments and runs the command that they name.
return Job.Run(args, arguments =>
    CommandLine.Run(arguments, new RootCommand("Maxwell's equations by the arbitrary-order cell method.")
    {
        EigenCommand.Create(),
        SolveCommand.Create(),
        BandsCommand.Create(),
        RunCommand.Create(),
        TransmissionCommand.Create(),
        MeshCommand.Create(),
        CheckCommand.Create(),
        CompareCommand.Create(),
        ConvergeCommand.Create(),
        VerifyCommand.Create(),
        ExportCommand.Create(),
        DoctorCommand.Create(),
    }));
