using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace CropLang.Compiler.Data;

/// <summary>
/// Finds the cells that ExcelDataReader reports as empty although they are not: errors such as <c>#DIV/0!</c>, and formulas that were never
/// calculated. Left empty, they would silently take a table's default.
/// </summary>
internal static class LostCells
{
    /// <summary>What each such cell shows, by row and column from 0.</summary>
    public static Dictionary<(int Row, int Column), string> In(ZipArchive workbook, string sheetName)
    {
        var sheet = Elements(workbook, "xl/workbook.xml", "sheet").First(element => (string?)element.Attribute("name") == sheetName);
        var id = sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        var target = Elements(workbook, "xl/_rels/workbook.xml.rels", "Relationship").First(link => (string?)link.Attribute("Id") == id).Attribute("Target")!.Value;

        var lost = new Dictionary<(int, int), string>();
        foreach (var cell in Elements(workbook, target is ['/', ..] ? target.Substring(1) : "xl/" + target, "c"))
        {
            var (type, value, formula) = ((string?)cell.Attribute("t"), (string?)cell.Element(cell.Name.Namespace + "v"), (string?)cell.Element(cell.Name.Namespace + "f"));
            var shown = type == "e" ? value : formula is not null && string.IsNullOrEmpty(value) && type is null or "n" ? "=" + formula : null;
            if (shown is not null && (string?)cell.Attribute("r") is { } reference)
                lost[(Position(reference.Where(char.IsDigit), 10, '0'), Position(reference.Where(char.IsLetter), 26, '@'))] = shown;
        }

        return lost;
    }

    private static int Position(IEnumerable<char> digits, int radix, char zero) => digits.Aggregate(0, (sum, digit) => (sum * radix) + digit - zero) - 1;

    private static IEnumerable<XElement> Elements(ZipArchive workbook, string part, string name)
    {
        using var stream = workbook.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)).Open();
        using var reader = XmlReader.Create(stream);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
                yield return (XElement)XNode.ReadFrom(reader);
            else
                reader.Read();
        }
    }
}
