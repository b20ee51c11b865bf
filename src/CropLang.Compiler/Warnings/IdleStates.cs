using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Warnings;

/// <summary>Finds the states that never move, and those that neither are read nor bar a move by their range.</summary>
internal static class IdleStates
{
    public static IEnumerable<Diagnostic> Find(BoundModel model, Situations situations, Wording wording)
    {
        foreach (var syntax in wording.Statements.OfType<StateSyntax>().Where(syntax => wording.IsOwn(syntax.Location)))
        {
            var index = model.States.TakeWhile(state => state.Name != syntax.Name.Text).Count();
            var state = model.States[index];
            var last = syntax.Block.Transitions.Select(line => line.Location).DefaultIfEmpty(syntax.Location).Last();
            var whole = syntax.Location.Through(last);
            if (wording.ReadsParameter(whole))
                continue;

            Expression[] lines =
                [.. state.Transitions.SelectMany(line => new[] { line.Condition, line.Value }).OfType<Expression>()];
            bool Never(Func<int, int, bool> test) => situations.Never(
                place => test(place.States![index], state.Next(place, place.States[index])), model.Crops, lines, index);

            // A plot's attribute of the same name is its start value, and no reading.
            var starts = new HashSet<Location>(model.Plots
                .Where(plot => plot.Attributes.ContainsKey(state.Name))
                .Select(plot => plot.Attributes[state.Name].Location));
            bool IsOutside(Location at) => at.Source != whole.Source || at.Start < whole.Start || at.Start >= whole.End;
            var isRead = wording.PlacesOf(state.Name).Any(at => !starts.Contains(at) && IsOutside(at));
            if (!isRead && Never((_, next) => next < state.Low || next > state.High))
            {
                yield return LikelySlips.IdleState(
                    syntax.Name.Location,
                    state.Name,
                    "changes nothing: nothing reads it, and it never leaves its range",
                    "read it in a yield or a forbid, or remove it");
            }
            else if (!model.Calendar.IsCyclic && Never((now, next) => now != next))
            {
                // In a cyclic calendar, a state that stays put is a choice that each plot makes.
                yield return LikelySlips.IdleState(
                    syntax.Name.Location,
                    state.Name,
                    "never changes",
                    "check the conditions of its 'when' lines; a fixed value can be an attribute of the plot");
            }
        }
    }
}
