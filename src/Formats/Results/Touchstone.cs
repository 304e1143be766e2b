using System.Globalization;
using System.Numerics;
using System.Text;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Formats the S-parameters of waveguide ports for circuit tools, in the version 1 syntax of the IBIS Open Forum's
/// Touchstone specification. Each mode of a port is one Touchstone port.
/// </summary>
internal static class Touchstone
{
    private const int PairsPerLine = 4;

    public static string FileName(Scattering result) =>
        FormattableString.Invariant($"s-parameters.s{result.Modes.Count}p");

    /// <summary>
    /// Returns the file's text, by ascending frequency. Readers of the format take time as exp(+jωt), while this
    /// program takes exp(−iωt), so the file holds the complex conjugates.
    /// </summary>
    public static string Text(Scattering result)
    {
        var text = new StringBuilder("! Power waves of waveguide modes, so R is nominal. Time goes as exp(+jwt).\n");
        text.Append(result.Ports.Scales.FrequencyUnit.Length > 0 ? ""
            : "! Frequencies are in natural units, not in Hz.\n");
        foreach (var (index, mode) in result.Modes.Index())
        {
            string ascii = string.Concat(mode.Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));
            text.Append(CultureInfo.InvariantCulture, $"! Port[{index + 1}] = {ascii}\n");
        }

        // Only a matrix of two ports is written column by column, on one line. Otherwise each row starts a line.
        IReadOnlyList<Complex>[][] lines = result.Modes is [var one, var two]
            ? [[result.S(one, one), result.S(two, one), result.S(one, two), result.S(two, two)]]
            : [.. result.Modes.SelectMany(to => result.Modes.Select(from => result.S(to, from)).Chunk(PairsPerLine))];
        text.Append("# Hz S RI R 50\n");
        foreach (var (k, frequency) in result.Ports.Frequencies.Index().DistinctBy(each => each.Item)
            .OrderBy(each => each.Item))
        {
            text.Append(CultureInfo.InvariantCulture, $"{frequency:R}");
            foreach (IReadOnlyList<Complex>[] line in lines)
            {
                foreach (IReadOnlyList<Complex> entry in line)
                {
                    text.Append(CultureInfo.InvariantCulture, $" {entry[k].Real:R} {0 - entry[k].Imaginary:R}");
                }

                text.Append('\n');
            }
        }

        return text.ToString();
    }
}
