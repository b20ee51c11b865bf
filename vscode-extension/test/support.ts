import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";

/** The tests run from dist/test. */
export const repository = path.resolve(__dirname, "../../..");

export function modelsIn(folder: string): string[] {
  const root = path.join(repository, folder);
  return readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".crop")).map((name) => path.join(root, name));
}

export function temporaryFolder(): string {
  const folder = mkdtempSync(path.join(tmpdir(), "crop test "));
  after(() => {
    rmSync(folder, { recursive: true });
  });
  return folder;
}
