using KiteVerify.CellMethod.Fields;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Specimens;

/// <summary>A random problem, discretized by a subject. It owns the operators that it hands out.</summary>
internal sealed class Specimen : IDisposable
{
    private readonly Dictionary<string, IOperator> operators = [];

    public Specimen(Subject subject, Recipe recipe)
    {
        Subject = subject;
        Recipe = recipe;
        Random = new(recipe.Seed);
        System = Draw(recipe);

        // A small mesh that is all walls may leave a field without unknowns.
        while (Expected is { Magnetic: 0 } or { Electric: 0 })
        {
            recipe = recipe with { Holes = Math.Max(0, recipe.Holes - 1), Sheets = Math.Max(0, recipe.Sheets - 1) };
            System = Draw(recipe);
        }

        Discretization = subject.Discretize(System, Order);
    }

    public Subject Subject { get; }

    public Recipe Recipe { get; }

    public Random Random { get; }

    public WaveSystem System { get; }

    public Mesh Mesh => System.Mesh;

    public int Dimension => Subject.Variant.Shape.Dimension;

    public int Order => Recipe.Order;

    /// <summary>By the variant's dimension formulas.</summary>
    public Dimensions Expected => Subject.Variant.Unknowns(new(System), Order);

    public IDiscretization Discretization { get; }

    public IOperator Curl => Operator("C", Discretization.AssembleCurl);

    public IOperator Mass(FieldKind field) => Operator($"M {field}", () => Discretization.AssembleMass(field));

    public IOperator InverseMass(FieldKind field) =>
        Operator($"1/M {field}", () => Discretization.AssembleInverseMass(field));

    public double[] RandomUnknowns(FieldKind field) => Random.NextVector(Discretization.Unknowns(field));

    public CellFields Fields(double[] electric, double[] magnetic) =>
        CellFields.FromUnknowns(Discretization, Subject.Backend.Communicator, electric, magnetic);

    public CellFields RandomFields() => Fields(RandomUnknowns(FieldKind.Electric), RandomUnknowns(FieldKind.Magnetic));

    /// <summary>None unless it is open.</summary>
    public Source[] RandomSources(bool givesElectric) =>
        Recipe.IsOpen ? Specimens.RandomSources.Draw(System, Random, givesElectric) : [];

    public void Dispose()
    {
        foreach (IOperator matrix in operators.Values)
        {
            matrix.Dispose();
        }
    }

    private IOperator Operator(string name, Func<SparseRows> assemble) =>
        operators.TryGetValue(name, out IOperator? known)
            ? known
            : operators[name] = Subject.Backend.CreateMatrix(assemble());

    private WaveSystem Draw(Recipe recipe)
    {
        Mesh mesh = RandomMesh.Create(recipe, Subject.Variant.Shape, Random);
        bool lossy = recipe.IsOpen && Subject.Integrator == Integrator.Leapfrog;
        Medium[] materials =
            [.. Enumerable.Range(0, 3).Select(k => NextMedium(varies: recipe.Varies && k == 2, lossy && k > 0))];

        // Squaring makes parts with only one kind of wall common.
        double magneticShare = Math.Pow(Random.NextDouble(), 2);
        Wall NextWall() => recipe.Walls ?? (Random.NextDouble() < magneticShare ? Wall.Magnetic : Wall.Electric);
        Wall NextOuterWall() => !recipe.IsOpen || Random.Next(2) == 0 ? NextWall()
            : lossy && Random.Next(2) == 0 ? Wall.Absorbing
            : Wall.Driven;
        Wall[] walls = [.. mesh.Twins.Select(twin => twin < 0 ? NextOuterWall() : Wall.None)];
        foreach (int edge in Random.GetItems(mesh.Twins, recipe.Sheets).Where(edge => edge >= 0))
        {
            walls[edge] = walls[mesh.Twins[edge]] = NextWall();
        }

        WaveSystem system = new WaveSystem(mesh, Random.GetItems(materials, mesh.CellCount), walls).Renumbered(Random);
        return recipe.Varies ? system with { Mesh = RandomMesh.Bent(system.Mesh, Random) } : system;
    }

    private Medium NextMedium(bool varies, bool lossy)
    {
        Coefficient<T> Next<T>(Func<double, T> scaled)
            where T : struct
        {
            Point wave = varies ? 0.5 * Random.NextPoint(Dimension) : default;
            return varies ? new Coefficient<T>(at => scaled(1 + Math.Sin(wave.Dot(at)) / 4)) : scaled(1);
        }

        Coefficient<Matrix3> Mass(Matrix3 tensor) => Next(factor => factor * tensor);
        Coefficient<double> Loss(double value) => Next(factor => factor * value);
        var medium = new Medium(
            Mass(Random.NextTensor(Dimension)),
            Mass(Dimension == 3 ? Random.NextTensor(3) : Matrix3.Isotropic(Random.NextFactor())));
        return lossy
            ? medium with { Conductivity = Loss(Random.NextFactor()), MagneticConductivity = Loss(Random.NextFactor()) }
            : medium;
    }
}
