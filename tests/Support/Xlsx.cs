using System.IO.Compression;
using System.Security;
using static System.FormattableString;

namespace CropLang.Tests.Support;

/// <summary>Writes the least that makes an <c>.xlsx</c> workbook.</summary>
internal static class Xlsx
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = Schemas + "/spreadsheetml/2006/main";
    private const string Links = Schemas + "/officeDocument/2006/relationships";

    /// <summary>A text that begins with # is an error value, and one that begins with = a formula that was never calculated.</summary>
    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string part, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(part, CompressionLevel.Fastest).Open());
                writer.Write(xml);
            }

            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{Each(sheets, (sheet, n) => $"<sheet name='{sheet.Name}' sheetId='{n}' r:id='r{n}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>"
                + Each(sheets, (_, n) => $"<Relationship Id='r{n}' Type='{Links}/worksheet' Target='worksheets/sheet{n}.xml'/>") + "</Relationships>");
            foreach (var (i, sheet) in sheets.Index())
            {
                var rows = Each(sheet.Rows, (row, r) => $"<row r='{r}'>{Each(row, (value, c) => Cell($"{(char)('@' + c)}{r}", value))}</row>");
                Add($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Each<T>(IEnumerable<T> items, Func<T, int, string> xmlOf) => string.Concat(items.Select((item, i) => xmlOf(item, i + 1)));

    private static string Cell(string reference, object? value) => value switch
    {
        null => "",
        string and ['#', ..] => $"<c r='{reference}' t='e'><v>{value}</v></c>",
        string and ['=', .. var formula] => $"<c r='{reference}'><f>{formula}</f></c>",
        string text => $"<c r='{reference}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => Invariant($"<c r='{reference}'><v>{value}</v></c>"),
    };
}
