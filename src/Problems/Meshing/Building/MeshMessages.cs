namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Creates the errors and warnings about one mesh, each starting with the file's name and, if it is known, the line.
/// </summary>
internal sealed class MeshMessages(string source, Action<string>? warn)
{
    public InputException Error(string message) => new($"{source}: {message}");

    public InputException Error(ElementOrigin origin, string message) =>
        origin.Line > 0 ? InputException.At(source, origin.Line, message) : Error(message);

    public void Warn(string message) => warn?.Invoke($"{source}: {message}");
}
