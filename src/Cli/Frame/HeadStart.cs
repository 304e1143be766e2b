using System.Runtime;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Half of a short job is the loading and compiling of code. So a second core prepares the methods that
/// this command called the last time, from a list beside the program. It changes nothing but speed.
/// </summary>
internal sealed class HeadStart(string list, string own)
{
    /// <summary>Null on one core, without a command, or where the folder cannot be written.</summary>
    public static HeadStart? Begin(string[] args)
    {
        if (Environment.ProcessorCount == 1 || args is not [[>= 'a' and <= 'z', ..] command, ..]
            || command.AsSpan().ContainsAnyExceptInRange('a', 'z'))
        {
            return null;
        }

        try
        {
            // The runtime reads a list at once and rewrites it in place, so each process gives it a name of its own.
            string folder = Path.Combine(AppContext.BaseDirectory, "startup");
            string list = Path.Combine(folder, command), name = Path.GetRandomFileName();
            string own = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
            if (File.Exists(list))
            {
                File.CreateSymbolicLink(own, command);
            }

            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(name);
            File.Delete(own);
            return new(list, own);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>A job that failed leaves the list as it was.</summary>
    public void End(bool succeeded)
    {
        try
        {
            ProfileOptimization.StartProfile(null);
            if (succeeded && File.Exists(own))
            {
                File.Move(own, list, overwrite: true);
            }

            File.Delete(own);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next start is only slower.
        }
    }
}
