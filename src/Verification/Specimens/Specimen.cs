using KiteVerify.CellMethod.Fields;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Specimens;

/// <summary>
/// A random test problem on which an <c>Invariant</c> is measured. Its mesh, materials and walls are drawn from a
/// <c>Recipe</c>, and a subject (the backend, element and integrator under test) discretizes it. The specimen assembles
/// the curl and the masses on first use, and disposes of them with itself.
/// </summary>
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

    /// <summary>The numbers of unknowns that the element's dimension formulas predict.</summary>
    public Dimensions Expected => Subject.Variant.Unknowns(new(System), Order);

    public IDiscretization Discretization { get; }

    /// <summary>
    /// The discrete curl C, which maps the electric field's unknowns to the magnetic field's equations.
    /// </summary>
    public IOperator Curl => Operator("C", Discretization.AssembleCurl);

    public IOperator Mass(FieldKind field) => Operator($"M {field}", () => Discretization.AssembleMass(field));

    public IOperator InverseMass(FieldKind field) =>
        Operator($"1/M {field}", () => Discretization.AssembleInverseMass(field));

    public double[] RandomUnknowns(FieldKind field) => Random.NextVector(Discretization.Unknowns(field));

    public CellFields Fields(double[] electric, double[] magnetic) =>
        CellFields.FromUnknowns(Discretization, Subject.Backend.Communicator, electric, magnetic);

    public CellFields RandomFields() => Fields(RandomUnknowns(FieldKind.Electric), RandomUnknowns(FieldKind.Magnetic));

    /// <summary>Returns random sources if the recipe is open, and none otherwise.</summary>
    public Source[] RandomSources(bool givesElectric) =>
        Recipe.IsOpen ? Specimens.RandomSources.Draw(System, Random, givesElectric) : [];

    public void Dispose()
    {
        foreach (IOperator matrix in operators.Values)
        {
            matrix.Dispose();
        }
    }

    private IOperator Operator(string name, Func<SparseRows> assemble)
    {
        if (operators.TryGetValue(name, out IOperator? known))
        {
            return known;
        }

        IOperator created = Subject.Backend.CreateMatrix(assemble());
        operators[name] = created;
        return created;
    }

    private WaveSystem Draw(Recipe recipe)
    {
        Mesh mesh = RandomMesh.Create(recipe, Subject.Variant.Shape, Random);
        bool lossy = recipe.IsOpen && Subject.Integrator == Integrator.Leapfrog;
        Medium[] materials =
            [.. Enumerable.Range(0, 3).Select(k => NextMedium(varies: recipe.Varies && k == 2, lossy && k > 0))];

        // Squaring makes parts with only one kind of wall common.
        double magneticShare = Math.Pow(Random.NextDouble(), 2);
        Wall NextWall() => recipe.Walls ?? (Random.NextDouble() < magneticShare ? Wall.Magnetic : Wall.Electric);
        Wall NextOuterWall()
        {
            if (!recipe.IsOpen || Random.Next(2) == 0)
            {
                return NextWall();
            }

            return lossy && Random.Next(2) == 0 ? Wall.Absorbing : Wall.Driven;
        }

        Wall[] walls = [.. mesh.Twins.Select(twin => twin < 0 ? NextOuterWall() : Wall.None)];
        foreach (int edge in Random.GetItems(mesh.Twins, recipe.Sheets).Where(edge => edge >= 0))
        {
            Wall sheet = NextWall();
            walls[mesh.Twins[edge]] = sheet;
            walls[edge] = sheet;
        }

        WaveSystem system = new WaveSystem(mesh, Random.GetItems(materials, mesh.CellCount), walls).Renumbered(Random);
        return recipe.Varies ? system with { Mesh = RandomMesh.Bent(system.Mesh, Random) } : system;
    }

    /// <summary>
    /// Draws an anisotropic medium. If it varies, each coefficient has a factor 1 + sin(k·x) / 4 with a random k.
    /// </summary>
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
