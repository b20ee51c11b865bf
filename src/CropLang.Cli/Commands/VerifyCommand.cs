using System.CommandLine;
using CropLang.Cli.Reports;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(CommandConsole console)
    {
        var command = new Command("verify", "Checks a plan against a model, and prints its objective");
        var input = new ModelInput(command);
        var plan = ModelInput.PathArgument("PLAN", "The plan, as JSON, CSV or .xlsx");
        command.Add(plan);
        command.SetAction(parsed =>
        {
            var model = input.Compile(parsed, console);
            var verdict = PlanVerifier.Verify(model, PlanFiles.Load(model, parsed.GetRequiredValue(plan)));
            foreach (var violation in verdict.Violations)
                console.Out.WriteLine(violation.Diagnostic + Environment.NewLine);
            foreach (var (diagnostic, _, _, cost) in verdict.Breaches)
                console.Out.WriteLine(diagnostic.WithContext($"costs {Figures.Number(cost)}") + Environment.NewLine);
            console.Out.WriteLine(verdict.IsValid
                ? $"The plan is valid. Objective: {Figures.Number(verdict.Objective)}"
                : $"The plan is not valid: {Figures.Count(verdict.Violations.Count, "fault")}.");
            return verdict.IsValid ? ExitCode.Success : ExitCode.BadInput;
        });
        return command;
    }
}
