using System.CommandLine;
using KiteVerify.Cli.Commands;
using KiteVerify.Cli.Frame;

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
