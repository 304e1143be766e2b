using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;

namespace KiteVerify.Tests.Property.Monitoring;

internal static class Samples
{
    public static Mesh Cylinder { get; } = MeshFile.Read(Repository.PathOf("examples/meshes/cylinder.msh"));

    public static Mesh Strip { get; } = MeshFile.Read(Repository.PathOf("examples/meshes/slab.msh"));

    public static Physics Named(string name) => Physics.All.Single(physics => physics.Name == name);

    public static Transient Run(Problem problem, TimeSettings time)
    {
        using var backend = new ManagedBackend(1);
        return Transient.Run(problem, time, backend);
    }
}
