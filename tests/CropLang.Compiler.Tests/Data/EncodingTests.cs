using System.Text;
using CropLang.Compiler.Data;

namespace CropLang.Compiler.Tests.Data;

public class EncodingTests
{
    private const string Fields = "name,area,soil\nPré d’Été,4.5,clay\nMühle €,8,sand\n";

    public static TheoryData<string, bool> Encodings { get; } = new()
    {
        { "utf-8", false }, { "utf-8", true }, { "utf-16", false }, { "utf-16", true }, { "utf-16BE", false }, { "utf-16BE", true }, { "utf-32", true }, { "windows-1252", false },
    };

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Models_and_tables_open_in(string encoding, bool withMark)
    {
        var model = "model \"Blé\"\r\ncalendar { periods 1 }\r\ncrop blé {}\r\nplots from \"f.csv\"";
        var farm = new Farm(Saved(model, encoding, withMark), "f.csv", Saved(Fields, encoding, withMark));

        Assert.Equal("Blé", farm.Model.Title);
        Assert.Equal("Pré d’Été 4.5; Mühle € 8", farm.Plots("area"));
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void A_file_can_be_written_back_in(string encoding, bool withMark) =>
        Assert.Equal(Saved("# déjà vu", encoding, withMark), TextEncodings.EncodeLike(Saved(Fields, encoding, withMark), "# déjà vu"));

    [Theory]
    [InlineData("windows-1251", "Поле")]
    [InlineData("windows-1253", "Αγρός")]
    [InlineData("shift_jis", "ハタケ")]
    [InlineData("ks_c_5601-1987", "옆급렇")]
    [InlineData("gb2312", "东边田地")]
    public void Another_code_page_is_refused_and_not_garbled(string encoding, string name) =>
        Assert.StartsWith("CROP0102 f.csv:3:", Farm.WithPlots("f.csv", Saved($"name,soil\na,clay\n{name},sand\n", encoding, false)).Complaint, StringComparison.Ordinal);

    [Fact]
    public void A_stray_byte_in_UTF8_is_located() =>
        Assert.Equal("CROP0102 f.csv:3:3", Farm.WithPlots("f.csv", [.. "name,soil\nPré,clay\nBl"u8, 0xE9, .. ",sand\n"u8]).Complaint);

    [Theory]
    [InlineData("e\u0301te\u0301", "été")]
    [InlineData("Vie\u0323\u0302t", "Việt")]
    [InlineData("и\u0306", "й")]
    [InlineData("\u30AB\u3099", "ガ")]
    [InlineData("\u1107\u1161\u11C0", "밭")]
    public void Accents_that_are_stored_apart_are_joined(string apart, string joined) =>
        Assert.Equal(joined, Farm.WithPlots($"name,soil\n{apart},clay").Plots());

    private static byte[] Saved(string text, string name, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        return [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
    }
}
