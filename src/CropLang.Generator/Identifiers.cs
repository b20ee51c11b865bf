using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace CropLang.Generator;

/// <summary>Makes distinct C# names of users' words.</summary>
internal sealed class Identifiers(params IEnumerable<string> reserved)
{
    // Roslyn tells generated files apart without regard to case.
    private readonly HashSet<string> taken = new(reserved, StringComparer.OrdinalIgnoreCase);

    /// <summary><c>rice_need</c> becomes <c>RiceNeed</c>. Only letters, their marks and digits survive.</summary>
    public static string Pascal(string words)
    {
        var name = new StringBuilder();
        for (var i = 0; i < words.Length; i++)
        {
            if (IsInWord(words[i]))
                name.Append(i > 0 && IsInWord(words[i - 1]) ? words[i] : char.ToUpperInvariant(words[i]));
        }

        return Verbatim(name.ToString());
    }

    /// <summary>Changes no more than it must.</summary>
    public static string Verbatim(string word)
    {
        var name = new string([.. word.Select(letter => IsInWord(letter) ? letter : '_')]);
        if (!SyntaxFacts.IsValidIdentifier(name))
            return "_" + name;
        return SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;
    }

    /// <summary>The name itself or, if that is taken, the name with a number.</summary>
    public string Claim(string name)
    {
        var candidate = name;
        for (var number = 2; !taken.Add(candidate); number++)
            candidate = name + number.ToString(CultureInfo.InvariantCulture);
        return candidate;
    }

    private static bool IsInWord(char letter) =>
        char.IsLetterOrDigit(letter)
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
