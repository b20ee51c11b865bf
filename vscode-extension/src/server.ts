import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";
import { locate, offerHelp } from "./locate";

/** The running `crop lsp`, if any. */
export class Server {
  private client: LanguageClient | undefined;
  private queue = Promise.resolve();

  constructor(private readonly log: vscode.OutputChannel) {}

  /** One after the other, so that two quick changes of the setting leave one server. */
  restart(): Promise<void> {
    return (this.queue = this.queue.then(() => this.stop()).then(() => this.start()));
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    try {
      await client?.dispose();
    } catch (error) {
      this.log.appendLine(`The language server did not stop cleanly: ${String(error)}`);
    }
  }

  private async start(): Promise<void> {
    const command = locate();
    if (command === undefined) return;

    // The server itself asks for the open data files too.
    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "crop" }));
    const options = { documentSelector, outputChannel: this.log, revealOutputChannelOn: RevealOutputChannelOn.Never };
    const client = new LanguageClient("crop", "CropLang", { command, args: ["lsp"] }, options);
    try {
      await client.start();
      this.client = client;
    } catch {
      void offerHelp(`${command} did not start as a language server. It needs the .NET 10 runtime.`);
    }
  }
}
