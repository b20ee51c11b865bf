// Holds the SARIF of `crop check` to the 2.1.0 schema. The arguments are the command that runs crop.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = addFormats(new Ajv({ strict: false, allErrors: true, unicodeRegExp: false })).compile(schema);
const [program, ...words] = process.argv.slice(2).map((word) => (word.includes("/") ? resolve(word) : word));
const here = import.meta.dirname;

function check(path, cwd, levels) {
  const run = spawnSync(program, [...words, "check", "--format", "sarif", path], { cwd, encoding: "utf8" });
  assert.equal(run.status, levels.includes("error") ? 1 : 0, run.error ?? run.stderr);
  const log = JSON.parse(run.stdout);
  assert.ok(validate(log), JSON.stringify(validate.errors, null, 2));
  assert.deepEqual([...new Set(log.runs[0].results.map((result) => result.level))].sort(), levels);
  return log;
}

check("../../examples", here, []);
check("no such file.crop", here, ["error"]);
check(join(here, "faulty models"), tmpdir(), ["error", "warning"]);
const log = check("faulty models", here, ["error", "warning"]);

// The validator must be able to say no.
log.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri = "faulty models/errors.crop";
assert.ok(!validate(log));
console.log("The SARIF logs are valid.");
