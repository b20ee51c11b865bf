import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { run, type Run } from "./program";

export type Outcome = { report: string } & ({ page: string } | { failure: string });

/** Solves a model file. The plan passes through a temporary folder, so nothing of the user's is overwritten. */
export async function solve(program: string, model: string, timeLimit: number, onProgress: (line: string) => void, stop: AbortSignal): Promise<Outcome> {
  const folder = await mkdtemp(path.join(tmpdir(), "crop-"));
  try {
    const plan = path.join(folder, "plan.html");
    const result = await run(program, ["solve", model, "--time-limit", String(timeLimit), "-o", plan], path.dirname(model), onProgress, stop);
    return result.code === 0 ? { report: result.output, page: await readFile(plan, "utf8") } : { report: result.output, failure: failureOf(result, stop.aborted) };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function failureOf({ code, errors }: Run, wasStopped: boolean): string {
  const firstError = /^(.*?):(\d+):\d+: error \w+: (.*)$/m.exec(errors);
  if (code === 1 && firstError) {
    const [, file = "", line = "", message = ""] = firstError;
    return `The model has an error at ${path.basename(file)}:${line}: ${message}.`;
  }
  if (code === 3) return "No plan can meet all the rules.";
  if (wasStopped) return "Stopped before a plan was found.";
  if (code === 4) return "No plan was found in time. The setting crop.timeLimit allows more.";
  return `crop failed: ${errors.trim().split("\n")[0] ?? ""}`;
}
