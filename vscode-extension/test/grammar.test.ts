import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { modelsIn, repository } from "./support";

const read = (file: string) => readFileSync(path.resolve(repository, file), "utf8");
const source = read("vscode-extension/syntaxes/crop.tmLanguage.json");
const grammar = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(source, "crop.json")),
}).loadGrammar("source.crop");

/** Each piece of text with its innermost scope, and how many rules are left open. */
async function highlight(text: string) {
  const loaded = await grammar;
  assert.ok(loaded);
  let stack = INITIAL;
  const pieces = text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = loaded.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map((token) => ({ text: line.slice(token.startIndex, token.endIndex).trim(), scope: token.scopes.at(-1)?.replace(/\.crop$/, "") ?? "" }));
  });
  return { pieces: pieces.filter((piece) => piece.text !== ""), open: stack.depth - 1 };
}

for (const file of modelsIn("examples")) {
  test(`highlights ${path.relative(repository, file)}`, async () => {
    const text = read(file);
    const { pieces, open } = await highlight(text);
    const withScope = (scope: string) => pieces.filter((piece) => piece.scope.startsWith(scope)).map((piece) => piece.text);
    assert.equal(open, 0);
    assert.deepEqual(withScope("invalid"), []);
    assert.deepEqual([...withScope("source"), ...withScope("meta")].filter((piece) => /[^\s()[\]{}.]/.test(piece)), [], "only brackets go without a scope");
    assert.deepEqual(withScope("comment"), text.replace(/^([^#\n]*?)"[^"\n]*"/gm, "$1").match(/#.*/g) ?? []);

    // The examples are formatted, so exactly their statements begin in the first column.
    assert.deepEqual(withScope("keyword.other.statement"), text.match(/^\w+|(?<=^prefer )(forbid|wait|include|separate|require|demand)/gm));
  });
}

test("has exactly the keywords of the ANTLR grammar", () => {
  const lexer = [...read("grammar/CropLexer.g4").matchAll(/^[A-Z_]+: '([a-z]+)';/gm)].map((match) => match[1]);
  const listed = new Set<string | undefined>();
  JSON.parse(source, (_key, rule: { match?: string; captures?: Record<string, { name: string }> }) => {
    if (/^keyword\.(control|other\.statement)/.test(rule.captures?.["1"]?.name ?? "")) {
      for (const word of /\(([a-z|]+)\)/.exec(rule.match ?? "")?.[1]?.split("|") ?? []) listed.add(word);
    }
    return rule;
  });
  assert.ok(lexer.length > 40);
  assert.deepEqual([...listed].sort(), lexer.sort());
});

test("knows the units of the ANTLR grammar", async () => {
  const units = /^UNIT: (.*)/m.exec(read("grammar/CropLexer.g4"))?.[1]?.match(/[a-z]{3,}/g) ?? [];
  assert.ok(units.length > 0);
  for (const unit of units.flatMap((singular) => [singular, `${singular}s`])) {
    assert.deepEqual((await highlight(`wait 2 ${unit}`)).pieces.at(-1), { text: unit, scope: "keyword.other.unit" });
  }
});

const samples: [line: string, text: string, scope: string][] = [
  ["crop `Winter wheat` { sow march }", "`Winter wheat`", "entity.name.type"],
  ["crop maïs { sow march }", "march", "constant.language"],
  ['plots from "f.csv"', "from", "keyword.control"],
  ["plot north { weight 3; state 2 }", "state", "variable.other.property"],
  ["maximize total(area * weight * 2)", "weight", "variable.other"],
  ["prefer include pea weight 50", "weight", "keyword.control"],
  ["forbid inulin when soil is 1", "inulin", "variable.other"],
  ["let price = {\n  crop: 1,\n  rice: 2\n}", "rice", "variable.other"],
  ["maximize total(\n  crop.price\n)", "crop", "variable.language"],
  ["state age in 0..4 { otherwise -> 1 }", "4", "constant.numeric"],
  ["let x = 1.5e-3 + 40%", "40%", "constant.numeric"],
  ["wait pause years between same crop", "years", "keyword.other.unit"],
  ['model "no # comment"', "no # comment", "string.quoted.double"],
  ['model "open\nminimize land', "minimize", "keyword.other.statement"],
  ["require total(area\nminimize land", "minimize", "keyword.other.statement"],
  ["tree apple { zone shade in 2..9: [] }", "zone", "keyword.control"],
  ["forbid a when x == 1", "==", "invalid.illegal"],
];
for (const [line, text, scope] of samples) {
  test(`${text} is ${scope} in ${JSON.stringify(line)}`, async () => {
    assert.equal((await highlight(line)).pieces.find((piece) => piece.text === text)?.scope, scope);
  });
}
