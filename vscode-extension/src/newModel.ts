import { existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import snippets from "../snippets/crop.json";

/** Opens a starter: in a new file of the open folder, so that it finds its tables, or else as an untitled document. */
export async function newModel(): Promise<void> {
  const starters = Object.entries(snippets).filter(([, snippet]) => "isFileTemplate" in snippet);
  const choice = await vscode.window.showQuickPick(
    starters.map(([label, { description, body }]) => ({ label, detail: description, body })),
    { placeHolder: "Which is most like your farm?" },
  );
  if (choice === undefined) return;

  const folder = vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === "file")?.uri.fsPath;
  const document = await (folder === undefined ? vscode.workspace.openTextDocument({ language: "crop" }) : vscode.workspace.openTextDocument(emptyFileIn(folder)));
  const editor = await vscode.window.showTextDocument(document);
  await editor.insertSnippet(new vscode.SnippetString(choice.body.join("\n")));
}

function emptyFileIn(folder: string): string {
  let file = path.join(folder, "farm.crop");
  for (let number = 2; existsSync(file); number++) file = path.join(folder, `farm-${String(number)}.crop`);
  writeFileSync(file, "", { flag: "wx" });
  return file;
}
