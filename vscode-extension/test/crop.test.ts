// Drives a built crop, which the variable CROP names, with the protocol client that VS Code itself uses.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import snippets from "../snippets/crop.json";
import { solve } from "../src/solve";
import { temporaryFolder } from "./support";

const program = path.resolve(process.env.CROP ?? assert.fail("Set CROP to the path of a built crop."));
const folder = temporaryFolder();
const filled = (body: string[]) => body.join("\n").replace(/\$\{\d+:([^}]*)\}|\$0/g, "$1");
const farm = filled(snippets["A farm that repeats its plan"].body);

function solveText(text: string, onLine: (line: string) => void = () => undefined) {
  const model = path.join(folder, "-my farm.crop");
  writeFileSync(model, text);
  return solve(program, model, 30, onLine, new AbortController().signal);
}

test("crop lsp serves every feature over its standard streams", { timeout: 60_000 }, async (t) => {
  const server = spawn(program, ["lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => server.kill());
  const client = lsp.createProtocolConnection(server.stdout, server.stdin);
  const nextDiagnostics = () => new Promise<lsp.PublishDiagnosticsParams>((resolve) => client.onNotification(lsp.PublishDiagnosticsNotification.type, resolve));
  client.listen();
  await client.sendRequest(lsp.InitializeRequest.method, { processId: process.pid, workspaceFolders: [{ name: "farm", uri: pathToFileURL(folder).href }], capabilities: {} });
  await client.sendNotification(lsp.InitializedNotification.type, {});

  const textDocument = { uri: pathToFileURL(path.join(folder, "farm.crop")).href };
  const text = `${farm}forbid   potatoe\n`;
  const at = (piece: string) => {
    const lines = text.slice(0, text.indexOf(piece) + piece.length).split("\n");
    return { textDocument, position: { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 } };
  };
  const opened = nextDiagnostics();
  await client.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: { ...textDocument, languageId: "crop", version: 1, text } });
  const { diagnostics } = await opened;
  assert.deepEqual(diagnostics.map((each) => each.code), ["CROP0201"]);

  const potato = at("between potato");
  const answers: [Promise<unknown>, RegExp][] = [
    [client.sendRequest(lsp.CodeActionRequest.type, { textDocument, range: diagnostics[0]?.range ?? assert.fail(), context: { diagnostics } }), /"newText":"potato"/],
    [client.sendRequest(lsp.CompletionRequest.type, at("between same ")), /"label":"family"/],
    [client.sendRequest(lsp.HoverRequest.type, potato), /Margin for each hectare/],
    [client.sendRequest(lsp.DefinitionRequest.type, potato), /"start":\{"line":7,"character":5\}/],
    [client.sendRequest(lsp.ReferencesRequest.type, { ...potato, context: { includeDeclaration: false } }), /"start":\{"line":16,/],
    [client.sendRequest(lsp.RenameRequest.type, { ...potato, newName: "beet" }), /"newText":"beet".*"newText":"beet"/],
    [client.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument }), /"name":"brook"/],
    [client.sendRequest(lsp.FoldingRangeRequest.type, { textDocument }), /^\[\]$/],
    [client.sendRequest(lsp.SemanticTokensRequest.type, { textDocument }), /"data":\[0,0,5,0,0,/],
    [client.sendRequest(lsp.DocumentFormattingRequest.type, { textDocument, options: { tabSize: 2, insertSpaces: true } }), /\\nforbid potatoe/],
  ];
  for (const [answer, expected] of answers) assert.match(JSON.stringify(await answer), expected);

  const changed = nextDiagnostics();
  await client.sendNotification(lsp.DidChangeTextDocumentNotification.type, { textDocument: { ...textDocument, version: 2 }, contentChanges: [{ text: farm }] });
  assert.deepEqual((await changed).diagnostics, []);

  await client.sendRequest(lsp.ShutdownRequest.type);
  await client.sendNotification(lsp.ExitNotification.type);
  assert.deepEqual(await once(server, "exit"), [0, null]);
});

for (const [name, snippet] of Object.entries(snippets)) {
  test(`the snippet "${name}" solves to a page, without warnings`, async () => {
    const base = "calendar { periods 4 }\ncrop a { feeds -1 }\ncrop b { feeds -2 }\nplots p { count 3 }\nmaximize total(area * -feeds)\n";
    const progress: string[] = [];
    const outcome = await solveText(("isFileTemplate" in snippet ? "" : base) + filled(snippet.body), (line) => progress.push(line));
    assert.doesNotMatch(progress.join("\n"), /warning/);
    assert.match("page" in outcome ? outcome.page : outcome.failure, /Content-Security-Policy" content="default-src 'none'/);
  });
}

test("a failed solve says why", async () => {
  const failureOf = async (line: string) => Object.values(await solveText(farm + line)).join("\n");
  assert.match(await failureOf("forbid potatoe"), /error at -my farm.crop:21: unknown name 'potatoe'/);
  assert.match(await failureOf("require total(area of pea) >= 1000"), /No plan can meet all the rules/);
});
