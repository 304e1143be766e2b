namespace KiteVerify.Problems.Models;

/// <summary>
/// Checks for analyses that compute in real numbers, and so cannot take the complex phases of a Bloch vector.
/// </summary>
internal static class RealJobs
{
    /// <summary>Throws an input error if the model's Bloch vector makes its fields complex.</summary>
    /// <param name="why">The start of the message, which names the analysis.</param>
    public static void RequireNoPhases(this Model model, string why)
    {
        if (model.System.HasPhases)
        {
            throw model.Problem.Periodic!.Origin.Error(
                $"{why}, and so takes no Bloch vector. Remove k from [periodic].");
        }
    }
}
