import * as vscode from "vscode";
import { newModel } from "./newModel";
import { isModelOrData, Plans } from "./plans";
import { Server } from "./server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("CropLang");
  const plans = new Plans(log);
  const restart = () => server?.restart();
  const disk = vscode.workspace.createFileSystemWatcher("**/*.{crop,csv,tsv,geojson,xlsx}");
  server = new Server(log);
  context.subscriptions.push(
    log,
    plans,
    disk,
    vscode.commands.registerCommand("crop.solve", (uri?: vscode.Uri) => plans.solve(uri)),
    vscode.commands.registerCommand("crop.showPlan", (uri?: vscode.Uri) => plans.show(uri)),
    vscode.commands.registerCommand("crop.newModel", newModel),
    vscode.commands.registerCommand("crop.restartServer", restart),
    vscode.workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("crop.path") ? restart() : undefined)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && isModelOrData(document)) plans.outdate();
    }),
    disk.onDidChange(({ fsPath }) => {
      // An open file has told of its change already, and is saved again by every solve.
      if (!vscode.workspace.textDocuments.some((document) => document.uri.fsPath === fsPath)) plans.outdate();
    }),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
