using System.Reflection;
using System.Text.RegularExpressions;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Tests.Diagnostics;

public partial class CodeTests
{
    // One diagnostic from each method that makes them.
    private static readonly Diagnostic[] All =
    [
        .. from type in typeof(Diagnostic).Assembly.GetTypes()
           where type.Namespace == typeof(Location).Namespace
           from method in type.GetMethods(BindingFlags.Public | BindingFlags.Static)
           where method.ReturnType == typeof(Diagnostic)
           select (Diagnostic)method.Invoke(null, [.. method.GetParameters().Select(parameter => AnyOf(parameter.ParameterType))])!,
    ];

    [Fact]
    public void Each_code_has_one_meaning() => Assert.Distinct(All.Select(diagnostic => diagnostic.Code));

    [Fact]
    public void The_language_reference_lists_every_code_and_no_other() => Assert.Equal(
        All.Select(diagnostic => $"| {diagnostic.Code} | {diagnostic.Level} |").Order(StringComparer.Ordinal),
        TableRow().Matches(Samples.Text("language-spec.md")).Select(row => row.Value));

    [Fact]
    public void Every_code_is_in_a_snapshot()
    {
        var snapshots = string.Concat(Directory.GetFiles(Repository.PathOf("tests"), "*.verified.txt", SearchOption.AllDirectories).Select(File.ReadAllText));
        Assert.All(All, diagnostic => Assert.True(snapshots.Contains(diagnostic.Code, StringComparison.Ordinal), $"No snapshot shows {diagnostic.Code}."));
    }

    private static object? AnyOf(Type type) =>
        type == typeof(Location) ? Location.Of("farm.crop") : type == typeof(string) ? "word" : type.IsValueType ? Activator.CreateInstance(type) : Array.Empty<string>();

    [GeneratedRegex(@"^\| CROP\d{4} \| \w+ \|", RegexOptions.Multiline)]
    private static partial Regex TableRow();
}
