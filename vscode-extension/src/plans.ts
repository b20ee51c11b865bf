import path from "node:path";
import * as vscode from "vscode";
import { locate } from "./locate";
import { solve } from "./solve";

/** Solves models, and shows the latest plan of each in a panel of its own. */
export class Plans {
  private readonly pages = new Map<string, string>();
  private readonly panels = new Map<string, vscode.WebviewPanel>();
  private readonly running = new Map<string, AbortController>();
  private edits = 0;

  constructor(private readonly log: vscode.OutputChannel) {}

  async solve(uri?: vscode.Uri): Promise<void> {
    const model = await this.saved(uri);
    const program = model === undefined ? undefined : locate();
    if (model === undefined || program === undefined) return;

    const stop = new AbortController();
    this.running.get(model)?.abort();
    this.running.set(model, stop);
    const editsBefore = this.edits;
    const timeLimit = vscode.workspace.getConfiguration("crop", vscode.Uri.file(model)).get("timeLimit", 60);
    const title = `Solving ${path.basename(model)}${process.platform === "win32" ? "" : " (Cancel keeps the best plan so far)"}`;
    this.log.appendLine(`Solving ${model}`);
    const outcome = await vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title, cancellable: true }, (progress, cancel) => {
      cancel.onCancellationRequested(() => {
        stop.abort();
      });
      const report = (message: string) => {
        this.log.appendLine(message);
        progress.report({ message: withoutLinks(message) });
      };
      return solve(program, model, timeLimit, report, stop.signal);
    });

    // A later run has taken over.
    if (this.running.get(model) !== stop) return;
    this.running.delete(model);
    this.log.appendLine(outcome.report);
    if ("page" in outcome) {
      this.pages.set(model, outcome.page);
      this.reveal(model, outcome.page);
      if (this.edits !== editsBefore) this.outdate();
      return;
    }

    // The last plan is not one of this model any more.
    this.pages.delete(model);
    this.panels.get(model)?.dispose();
    this.log.show(true);
    void vscode.window.showErrorMessage(withoutLinks(outcome.failure));
  }

  /** Shows the latest plan, and solves if there is none. */
  async show(uri?: vscode.Uri): Promise<void> {
    const model = (uri ?? vscode.window.activeTextEditor?.document.uri)?.fsPath ?? "";
    const page = this.pages.get(model);
    if (page === undefined) await this.solve(uri);
    else this.reveal(model, page);
  }

  /** Forgets the plans after an edit. An open panel stays, and says that it is out of date. */
  outdate(): void {
    this.edits++;
    this.pages.clear();
    for (const [model, panel] of this.panels) panel.title = `${titleOf(model)} (before your changes)`;
  }

  dispose(): void {
    for (const stop of this.running.values()) stop.abort();
  }

  // crop reads the disk, so what is typed in models and their tables must be there first.
  private async saved(uri?: vscode.Uri): Promise<string | undefined> {
    const shown = [...this.panels].find(([, panel]) => panel.active)?.[0];
    const target = uri ?? (shown === undefined ? vscode.window.activeTextEditor?.document.uri : vscode.Uri.file(shown));
    const document = target && (await vscode.workspace.openTextDocument(target));
    if (document?.languageId !== "crop") {
      void vscode.window.showInformationMessage("Open a .crop file to solve it.");
      return undefined;
    }

    const file = document.isUntitled ? await vscode.workspace.save(document.uri) : document.uri;
    const changed = vscode.workspace.textDocuments.filter((each) => each.isDirty && !each.isUntitled && isModelOrData(each));
    const areSaved = file !== undefined && (await Promise.all(changed.map((each) => each.save()))).every(Boolean);
    return areSaved ? file.fsPath : undefined;
  }

  private reveal(model: string, page: string): void {
    let panel = this.panels.get(model);
    if (panel === undefined) {
      // The page's own security policy admits one script, for its map, and no request.
      const allowed = { enableScripts: true, localResourceRoots: [] };
      panel = vscode.window.createWebviewPanel("crop.plan", "", { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true }, allowed);
      panel.onDidDispose(() => this.panels.delete(model));
      this.panels.set(model, panel);
    }
    panel.title = titleOf(model);
    panel.webview.html = page;
    panel.reveal(undefined, true);
  }
}

export function isModelOrData(document: vscode.TextDocument): boolean {
  return document.languageId === "crop" || /\.(csv|tsv|geojson)$/i.test(document.fileName);
}

function titleOf(model: string): string {
  return `Plan: ${path.basename(model)}`;
}

// A notification turns [text](command:...) into a link, and these messages quote the user's files.
function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}
