namespace KiteVerify.Problems.Definition;

/// <summary>
/// Where a setting was made, such as "case.toml:12" or "--epsilon". The default is nowhere: a library call.
/// </summary>
internal readonly record struct Origin(string? Place)
{
    public string Locate(string message) => Place is null ? message : $"{Place}: {message}";

    public InputException Error(string message) => new(Locate(message));
}
