namespace KiteVerify.Problems.Models;

/// <summary>What a job in real numbers cannot take.</summary>
internal static class RealJobs
{
    /// <param name="why">Names the job.</param>
    public static void RequireNoPhases(this Model model, string why)
    {
        if (model.System.HasPhases)
        {
            throw model.Problem.Periodic!.Origin.Error(
                $"{why}, and so takes no Bloch vector. Remove k from [periodic].");
        }
    }
}
