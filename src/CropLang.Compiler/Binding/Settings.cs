using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>The named values of a block or of a table's row.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, SettingSyntax> byName = [];

    private Settings()
    {
    }

    public IEnumerable<SettingSyntax> All => byName.Values;

    public SettingSyntax? this[string name] => byName.TryGetValue(name, out var setting) ? setting : null;

    /// <summary>
    /// Checks a block's lines. Only <paramref name="flags"/> stand without a value, and only a state has transitions.
    /// </summary>
    public static Settings Of(BlockSyntax block, DiagnosticBag diagnostics, bool isState = false, params string[] flags)
    {
        void Reject(Location at, string problem, string hint) =>
            diagnostics.Add(NameErrors.Malformed(at, problem, hint));
        string ValueHint(string name) => Spelling.Hint(name, flags, $"write one after it, as in: {name} 1");

        foreach (var transition in isState ? [] : block.Transitions)
        {
            const string Hint = "for a value that varies, write: if ... then ... else ...";
            Reject(transition.Location, "only a state has 'when' and 'otherwise' lines", Hint);
        }

        var settings = new Settings();
        foreach (var setting in block.Settings)
        {
            var (name, at) = (setting.Name.Text, setting.Name.Location);
            var isFlag = flags.Contains(name);
            if (settings[name] is { } first)
                diagnostics.Add(NameErrors.Duplicate(at, $"'{name}'", first.Name.Location));
            else if (isFlag && setting.Value is not null)
                Reject(setting.Value.Location, $"'{name}' takes no value", "end the line here, or write ';'");
            else if (!isFlag && setting.Value is null)
                Reject(at, $"'{name}' has no value", ValueHint(name));
            else if (setting.By is not null && name != "grid")
                Reject(setting.By.Location, "only a grid is given with 'by'", "to multiply, write '*'");
            else
                settings.byName.Add(name, setting);
        }

        return settings;
    }

    /// <summary>Settings whose names are known to differ.</summary>
    public static Settings Of(IEnumerable<SettingSyntax> distinct)
    {
        var settings = new Settings();
        foreach (var setting in distinct)
            settings.byName.Add(setting.Name.Text, setting);
        return settings;
    }

    /// <summary>False for the lines of a crop, a series or a tree that only the language reads.</summary>
    public static bool IsAttribute(NameKind owner, string name) => (owner, name) is not (
        (NameKind.Crop, "sow") or (NameKind.Series, "count" or "grid") or (NameKind.Tree, "where" or "clearance"));

    public void RejectAllBut(DiagnosticBag diagnostics, string kind, params string[] known)
    {
        foreach (var setting in All.Where(setting => !known.Contains(setting.Name.Text)))
            diagnostics.Add(NameErrors.UnknownMember(setting.Name.Location, kind, setting.Name.Text, known));
    }
}
