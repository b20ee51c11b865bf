import { homedir } from "node:os";
import * as vscode from "vscode";
import { findProgram } from "./program";

const installation = "dotnet publish src/CropLang.Cli -c Release -o out";

/** The `crop` program. If there is none, says how to get it. */
export function locate(): string | undefined {
  const configured = vscode.workspace.getConfiguration("crop").get("path", "").trim();
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const program = findProgram({ configured, workspace, searchPath: process.env.PATH ?? "", home: homedir() });
  if (program === undefined) {
    const problem = configured === "" ? "The crop program was not found" : `There is no program at ${configured} (the setting crop.path)`;
    void offerHelp(`${problem}. Install it, or set its path. Until then, only highlighting and snippets work.`);
  }
  return program;
}

export async function offerHelp(problem: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(problem, "How to Install", "Set Path");
  if (choice === "Set Path") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "crop.path");
  } else if (choice !== undefined) {
    const detail = `With the .NET 10 SDK, run this in a copy of the CropLang sources:\n\n${installation}\n\nThen name the folder "out" in the setting crop.path.`;
    if (await vscode.window.showInformationMessage("Installing crop", { modal: true, detail }, "Copy Command")) await vscode.env.clipboard.writeText(installation);
  }
}
