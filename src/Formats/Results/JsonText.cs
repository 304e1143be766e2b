using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Helps the commands write their JSON results member by member. It uses no reflection, which would slow the program's
/// start.
/// </summary>
internal static class JsonText
{
    /// <summary>Returns the indented text of an object whose members an action writes.</summary>
    public static string Object(Action<Utf8JsonWriter> members)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(
            buffer, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>Writes a nested object whose members an action writes.</summary>
    public static void Object(this Utf8JsonWriter json, string name, Action members)
    {
        json.WriteStartObject(name);
        members();
        json.WriteEndObject();
    }

    /// <summary>
    /// Writes a number, or null if the value is missing or not finite, since JSON has no NaN or infinity.
    /// </summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        Value(json, value);
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            Value(json, value);
        }

        json.WriteEndArray();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>
    /// Writes what every command that discretizes reports: the numbers of cells and unknowns, the backend and its MPI
    /// ranks.
    /// </summary>
    public static void Sizes(this Utf8JsonWriter json, IDiscretization discretization, Backend backend)
    {
        bool isSolid = discretization.System.Mesh.Dimension == 3;
        json.WriteNumber(isSolid ? "tetrahedra" : "triangles", discretization.System.Mesh.CellCount);
        json.Object("dofs", () =>
        {
            json.WriteNumber(isSolid ? "magnetic" : "scalar", discretization.Unknowns(FieldKind.Magnetic));
            json.WriteNumber(isSolid ? "electric" : "vector", discretization.Unknowns(FieldKind.Electric));
        });
        json.WriteString("backend", backend.Name);
        json.WriteNumber("ranks", backend.Communicator.Size);
    }

    /// <summary>
    /// Writes the order, the physics, the regions without a material, and the unit of every kind of number.
    /// </summary>
    public static void Setting(this Utf8JsonWriter json, Model model)
    {
        Scales scales = model.Scales;
        json.WriteNumber("order", model.Problem.Order);
        json.WriteString("physics", model.Problem.Physics.Name);
        json.Strings("vacuum_regions", MediaAssignment.Unassigned(model.Problem).Regions);
        json.Object("units", () =>
        {
            json.WriteString("system", model.Problem.Units.IsSI ? "SI" : "natural");
            (string Name, string Unit)[] units =
            [
                ("length", scales.LengthUnit), ("time", scales.TimeUnit),
                ("frequency", scales.FrequencyUnit), ("eigenvalue", scales.EigenvalueUnit),
                ("energy", scales.EnergyUnit), ("power", scales.PowerUnit),
                .. model.Fields.Select(field => (field.Name, field.Unit)),
            ];
            foreach (var (name, unit) in units.Where(entry => entry.Unit.Length > 0))
            {
                json.WriteString(name, unit);
            }
        });
    }

    private static void Value(Utf8JsonWriter json, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            // Adding 0 turns −0 into 0.
            json.WriteNumberValue(number + 0.0);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
