using System.Runtime.InteropServices;
using System.Text;
using System.Xml;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// One data array of a VTK grid, whose values are produced piece by piece while the file is written. A piece is one
/// cell of the VTK grid, which for fields is a kite: the part of a mesh cell at one vertex.
/// </summary>
/// <param name="WriteKite">Fills in the bytes of the kite with a given index on this MPI rank.</param>
internal sealed record VtkArray(
    string Name, string Type, int Components, string? Unit, int BytesPerKite, Action<int, Span<byte>> WriteKite)
{
    /// <summary>
    /// Makes an array of doubles, longs, ints or bytes from an action that fills in one kite's values.
    /// </summary>
    public static VtkArray Of<T>(
        string name, int components, int tuplesPerKite, Action<int, Span<T>> fill, string? unit = null)
        where T : unmanaged => new(
            name,
            default(T) switch { double => "Float64", long => "Int64", int => "Int32", _ => "UInt8" },
            components,
            unit,
            components * tuplesPerKite * Marshal.SizeOf<T>(),
            (kite, bytes) => fill(kite, MemoryMarshal.Cast<byte, T>(bytes)));
}

/// <summary>
/// Writes the outer elements and the data arrays that all of VTK's XML formats share. Data is streamed as base64, so
/// the files are plain XML.
/// </summary>
internal static class VtkXml
{
    private const int BufferBytes = 256 << 10;

    /// <summary>
    /// Writes a file of a VTK type, such as "UnstructuredGrid". The file gets its name only when it is complete.
    /// </summary>
    public static void WriteFile(string path, string type, Action<XmlWriter> writeBody)
    {
        string partial = path + ".part";
        try
        {
            using (FileStream file = File.Create(partial, BufferBytes))
            using (var xml = XmlWriter.Create(file, new() { Indent = true, Encoding = new UTF8Encoding(false) }))
            {
                xml.Open("VTKFile", ("type", type), ("version", "1.0"), ("byte_order", "LittleEndian"),
                    ("header_type", "UInt64"));
                xml.Open(type);
                writeBody(xml);
                xml.WriteEndDocument();
            }

            File.Move(partial, path, overwrite: true);
        }
        catch (ArgumentOutOfRangeException fault) when (fault.ParamName == "value")
        {
            // This is how .NET reports a file that is past its size limit.
            throw new IOException($"File too large for the file system or its limits: '{path}'", fault);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>Starts an element with its attributes.</summary>
    public static void Open(
        this XmlWriter xml, string element, params ReadOnlySpan<(string Name, object Value)> attributes)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
        {
            xml.WriteAttributeString(name, FormattableString.Invariant($"{value}"));
        }
    }

    /// <summary>
    /// Writes an array with the data of this many kites. If <paramref name="kites"/> is null, it only declares the
    /// array, as the index of a parallel file does.
    /// </summary>
    public static void WriteArray(this XmlWriter xml, VtkArray array, int? kites)
    {
        xml.Open(kites is null ? "PDataArray" : "DataArray", ("type", array.Type), ("Name", array.Name));
        if (array.Components > 1)
        {
            xml.WriteAttributeString("NumberOfComponents", XmlConvert.ToString(array.Components));
        }

        if (kites is { } count)
        {
            xml.WriteAttributeString("format", "binary");
            WriteData(xml, array, count);
        }

        if (!string.IsNullOrEmpty(array.Unit))
        {
            xml.Open("InformationKey", ("name", "UNITS_LABEL"), ("location", "vtkDataArray"));
            xml.WriteString(array.Unit);
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }

    private static void WriteData(XmlWriter xml, VtkArray array, int kites)
    {
        xml.WriteBase64(BitConverter.GetBytes((long)kites * array.BytesPerKite), 0, sizeof(long));
        byte[] bytes = new byte[array.BytesPerKite];
        for (int kite = 0; kite < kites; kite++)
        {
            array.WriteKite(kite, bytes);
            xml.WriteBase64(bytes, 0, bytes.Length);
        }
    }
}
