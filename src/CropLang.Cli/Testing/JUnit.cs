using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using CropLang.Cli.Checking;

namespace CropLang.Cli.Testing;

/// <summary>JUnit XML: a suite for each model, and a case for each expectation.</summary>
internal static class JUnit
{
    public static string Write(IReadOnlyList<TestedModel> models)
    {
        var name = new XAttribute("name", "crop test");
        var root = new XElement("testsuites", name, Totals(models), models.Select(Suite));
        return $"{new XDeclaration("1.0", "utf-8", null)}\n{root}\n";
    }

    private static XElement Suite(TestedModel model)
    {
        var file = Legal(ModelFiles.FromHere(model.Path));
        var cases = model.Cases.Select(test => new XElement(
            "testcase",
            new XAttribute("name", Legal(test.Name)),
            new XAttribute("classname", file),
            new XAttribute("file", file),
            new XAttribute("line", test.Line),
            Time(model.Elapsed / model.Cases.Count),
            test.Passes ? null : Fault(test)));
        return new XElement(
            "testsuite",
            new XAttribute("name", file),
            Totals([model]),
            cases,
            new XElement("system-out", model.Outcome));
    }

    private static XElement Fault(TestCase test)
    {
        var first = test.Faults.First(fault => fault.Severity == Severity.Error);
        return new XElement(
            test.IsError ? "error" : "failure",
            new XAttribute("type", first.Code),
            new XAttribute("message", Legal(first.Message)),
            Legal(string.Join("\n", test.Faults)));
    }

    private static XAttribute[] Totals(IReadOnlyList<TestedModel> models)
    {
        var cases = models.SelectMany(model => model.Cases).ToList();
        return
        [
            new("tests", cases.Count),
            new("failures", cases.Count(test => test is { Passes: false, IsError: false })),
            new("errors", cases.Count(test => test.IsError)),
            Time(TimeSpan.FromTicks(models.Sum(model => model.Elapsed.Ticks))),
        ];
    }

    private static XAttribute Time(TimeSpan time) =>
        new("time", time.TotalSeconds.ToString("0.000", CultureInfo.InvariantCulture));

    // XML cannot hold some characters even when they are escaped.
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsLegal(rune) ? rune.ToString() : " "));

    private static bool IsLegal(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);
}
