import { homedir } from "node:os";
import * as vscode from "vscode";
import { findProgram, installation } from "./program";

/** The `crop` program. If there is none, says how to get it. */
export function locate(log: vscode.OutputChannel): string | undefined {
  const configured = vscode.workspace.getConfiguration("crop").get("path", "").trim();
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const program = findProgram({ configured, workspace, searchPath: process.env.PATH ?? "", home: homedir() });
  if (program === undefined) {
    const problem = configured === "" ? "The crop program was not found" : `There is no program at ${configured} (the setting crop.path)`;
    void offerHelp(`${problem}. Install it with "dotnet tool install", or set its path. Until then, only highlighting and snippets work.`, log);
  }
  return program;
}

export async function offerHelp(problem: string, log: vscode.OutputChannel): Promise<void> {
  const choice = await vscode.window.showErrorMessage(problem, "How to Install", "Set Path");
  if (choice === "Set Path") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "crop.path");
  } else if (choice !== undefined) {
    log.appendLine(installation);
    log.show();
  }
}
