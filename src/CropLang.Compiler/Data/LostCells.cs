using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace CropLang.Compiler.Data;

/// <summary>
/// Finds the cells that ExcelDataReader reports as empty although they are not: errors such as <c>#DIV/0!</c>, and
/// formulas that were never calculated. Left empty, they would silently take a table's default.
/// </summary>
internal static class LostCells
{
    /// <summary>What each such cell shows, by row and column from 0.</summary>
    public static Dictionary<(int Row, int Column), string> In(ZipArchive workbook, string sheetName)
    {
        var sheet = Elements(workbook, "xl/workbook.xml", "sheet")
            .First(element => (string?)element.Attribute("name") == sheetName);
        var id = sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        var target = Elements(workbook, "xl/_rels/workbook.xml.rels", "Relationship")
            .First(link => (string?)link.Attribute("Id") == id)
            .Attribute("Target")!.Value;

        var lost = new Dictionary<(int, int), string>();
        foreach (var cell in Elements(workbook, target is ['/', ..] ? target.Substring(1) : "xl/" + target, "c"))
        {
            if (LostText(cell) is { } shown && (string?)cell.Attribute("r") is { } reference)
            {
                var row = Position(reference.Where(char.IsDigit), radix: 10, zero: '0');
                var column = Position(reference.Where(char.IsLetter), radix: 26, zero: '@');
                lost[(row, column)] = shown;
            }
        }

        return lost;
    }

    private static string? LostText(XElement cell)
    {
        var type = (string?)cell.Attribute("t");
        var value = (string?)cell.Element(cell.Name.Namespace + "v");
        var formula = (string?)cell.Element(cell.Name.Namespace + "f");
        if (type == "e")
            return value;
        var isUncalculated = formula is not null && string.IsNullOrEmpty(value) && type is null or "n";
        return isUncalculated ? "=" + formula : null;
    }

    private static int Position(IEnumerable<char> digits, int radix, char zero) =>
        digits.Aggregate(0, (sum, digit) => (sum * radix) + digit - zero) - 1;

    private static IEnumerable<XElement> Elements(ZipArchive workbook, string part, string name)
    {
        using var stream = workbook.Entries
            .First(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase))
            .Open();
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
