namespace CropLang.Compiler.Names;

/// <summary>What sort of thing a name stands for. Those that a model declares come first.</summary>
internal enum NameKind
{
    Param,
    Let,
    Table,
    Group,
    Crop,
    Season,
    State,
    Plot,

    /// <summary>The name of a <c>plots</c> statement, which its plots carry before their number.</summary>
    Series,
    Tree,
    Zone,

    /// <summary>Of crops, plots or trees. One name is one attribute, whoever has it.</summary>
    Attribute,

    /// <summary>A word that begins a line of a block and is no attribute, such as <c>periods</c>.</summary>
    Setting,
    BuiltIn,
    Function,
    Month,

    /// <summary>Text, and a key that names nothing. It matches a crop, season or plot of the same name.</summary>
    Text,
    Unknown,
}
