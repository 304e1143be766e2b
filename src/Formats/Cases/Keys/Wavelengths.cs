using System.Globalization;
using System.Text.RegularExpressions;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Rewrites the wavelengths in a case file as frequencies, before the case is validated. They may be numbers in mesh
/// units under a key <c>wavelength</c> or <c>wavelengths</c>, or quantities such as "1550 nm". So every key that holds
/// frequencies accepts wavelengths too, and no other code needs to know of them.
/// </summary>
internal sealed partial class Wavelengths(Units units, Physics physics)
{
    // The key "wavelength" or "wavelengths" may stand in for any of the first three.
    private static readonly string[] FrequencyKeys =
        ["frequency", "frequencies", "band", "fit", "damping", "whole_field"];

    /// <summary>Converts all wavelengths of a case in place, given its top-level table.</summary>
    public static void Convert(CaseTable root)
    {
        // The units and the physics are read only when needed, so that a case without wavelengths reports its errors in
        // the usual order.
        var converter = new Lazy<Wavelengths>(() => new(
            root.Find(MethodKeys.Units)?.Get(MethodKeys.Length) ?? Units.Natural,
            MethodKeys.ReadPhysics(root.Table(MethodKeys.Table))));
        root.Get(CaseKeys.Version);
        Visit(root, CaseKeys.All, converter);
    }

    /// <summary>
    /// Converts the entries of one table, whose possible keys are given, and of the tables inside it.
    /// </summary>
    private static void Visit(CaseTable table, IReadOnlyList<Key> keys, Lazy<Wavelengths> converter)
    {
        foreach (var (name, value) in table.Entries.ToArray())
        {
            Key? key = keys.FirstOrDefault(known => known.Name == name);
            if (key is null && name is "wavelength" or "wavelengths"
                && keys.FirstOrDefault(known => FrequencyKeys.AsSpan(0, 3).Contains(known.Name)) is { } holder)
            {
                // A frequency from a flag, whose origin starts with a dash, overrides the file's wavelength.
                if (table.Has(holder) && table.OriginOf(holder).Place is not ['-', ..])
                {
                    throw value.Origin.Error($"{name} and {holder.Name} exclude each other. Keep one.");
                }

                table.Entries.Remove(name);
                table.Entries.TryAdd(
                    holder.Name, Sorted(holder, converter.Value.Frequencies(name, value, bareIsLength: true)));
            }
            else if (key is not null && FrequencyKeys.Contains(name) && HasUnit(value))
            {
                table.Entries[name] = Sorted(key, converter.Value.Frequencies(name, value, bareIsLength: false));
            }
            else if (key?.Kind.Keys is { } inner)
            {
                IEnumerable<CaseValue> parts = key.Kind.Form == TableForm.Named && value.Data is CaseTable named
                    ? named.Entries.Values
                    : value.Data as List<CaseValue> ?? [value];
                foreach (CaseTable nested in parts.Select(part => part.Data).OfType<CaseTable>().ToList())
                {
                    Visit(nested, inner, converter);
                }
            }
        }
    }

    /// <summary>Puts the ends of a band in rising order, since rising wavelengths give falling frequencies.</summary>
    private static CaseValue Sorted(Key key, CaseValue value) =>
        key.Name is "band" or "fit" && value.Data is List<CaseValue> ends
            ? value with { Data = ends.OrderBy(end => end.Data as double?).ToList() }
            : value;

    private static bool HasUnit(CaseValue value) => value.Data switch
    {
        List<CaseValue> items => items.Exists(HasUnit),
        CaseTable range => range.Entries.Values.Any(HasUnit),
        _ => Quantity(value) is not null,
    };

    private static (double Number, string Unit)? Quantity(CaseValue value) =>
        value.Data is string text && NumberAndUnit().Match(text) is { Success: true, Groups: var parts }
        && SpectralUnits.Knows(parts[2].Value)
            ? (double.Parse(parts[1].Value, CultureInfo.InvariantCulture), parts[2].Value)
            : null;

    [GeneratedRegex(@"^\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(\S+)\s*$")]
    private static partial Regex NumberAndUnit();

    /// <summary>
    /// Converts a single value, a list, or a range of from, to and count, to a frequency or a list of frequencies.
    /// </summary>
    /// <param name="bareIsLength">Whether a number without a unit is a wavelength rather than a frequency.</param>
    private CaseValue Frequencies(string name, CaseValue value, bool bareIsLength)
    {
        CaseValue Of(double frequency) => new(frequency, value.Origin);
        if (value.Data is List<CaseValue> items)
        {
            return value with { Data = items.ConvertAll(item => Frequencies(name, item, bareIsLength)) };
        }

        if (value.Data is not CaseTable range)
        {
            return Of(Read(name, value, bareIsLength).Frequency);
        }

        if (range.Entries.Count != 3 || !Array.TrueForAll(["from", "to", "count"], range.Entries.ContainsKey))
        {
            throw value.Origin.Error($"a range of {name} has the keys from, to and count.");
        }

        // The values are evenly spaced in wavelength if the range starts at a wavelength, and else in frequency.
        var from = Read(name, range.Entries["from"], bareIsLength);
        var to = Read(name, range.Entries["to"], bareIsLength);
        int count =
            Kinds.Whole(2, Problems.Monitoring.FourierPlan.MostFrequencies).Read("count", range.Entries["count"]);
        double At(double share) => from.IsLength
            ? 1 / double.Lerp(1 / from.Frequency, 1 / to.Frequency, share)
            : double.Lerp(from.Frequency, to.Frequency, share);
        return value with { Data = Enumerable.Range(0, count).Select(index => Of(At(index / (count - 1.0)))).ToList() };
    }

    private (double Frequency, bool IsLength) Read(string name, CaseValue value, bool bareIsLength)
    {
        if (Quantity(value) is not var (number, unit))
        {
            return bareIsLength
                ? (new Scales(units, physics).Frequency / Kinds.Positive.Read(name, value), true)
                : (Kinds.NotNegative.Read(name, value), false);
        }

        Func<double, double> convert = SpectralUnits.ToFrequency(unit, units, physics, value.Origin);

        // The unit is a length if the frequency falls as the number grows.
        return (convert(number), convert(2) < convert(1));
    }
}
