namespace KiteVerify.Verification.Framework;

/// <summary>A claim or an experiment, as a user lists, selects and skips it.</summary>
internal interface ISuiteEntry
{
    string Name { get; }

    /// <summary>The name of its group, which is also its class in the JUnit file.</summary>
    string Group { get; }
}
