import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { findProgram } from "../src/program";
import { temporaryFolder } from "./support";

const root = temporaryFolder();
const nowhere = { configured: "", workspace: root, searchPath: "", home: path.join(root, "empty") };

function install(folder: string, mode = 0o755): string {
  const file = path.join(root, folder, process.platform === "win32" ? "crop.exe" : "crop");
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, "", { mode });
  return file;
}

test("looks on the PATH, then among the .NET tools", () => {
  const [onPath, tool] = [install("bin"), install("home/.dotnet/tools")];
  const home = path.join(root, "home");
  assert.equal(findProgram({ ...nowhere, home, searchPath: [root, path.dirname(onPath)].join(path.delimiter) }), onPath);
  assert.equal(findProgram({ ...nowhere, home }), tool);
  assert.equal(findProgram(nowhere), undefined);
});

test("takes the setting as a file or a folder, also from the workspace or home", () => {
  const program = install("out");
  for (const configured of [program, path.dirname(program), "out", "${workspaceFolder}/out", "~/../out"]) {
    assert.equal(findProgram({ ...nowhere, configured }), program);
  }
});

test("does not run another program than the one that is set, nor one from a relative PATH", () => {
  const searchPath = path.dirname(install("other"));
  assert.equal(findProgram({ ...nowhere, configured: "missing", searchPath }), undefined);
  assert.equal(findProgram({ ...nowhere, searchPath: path.relative(".", searchPath) }), undefined);
});
