import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";

export interface Surroundings {
  /** The setting crop.path. */
  configured: string;
  /** What a relative setting starts from. */
  workspace: string | undefined;
  searchPath: string;
  home: string;
}

/** Where `crop` is. A setting that names nothing is not passed over, since another version would then run unnoticed. */
export function findProgram({ configured, workspace, searchPath, home }: Surroundings): string | undefined {
  const name = process.platform === "win32" ? "crop.exe" : "crop";
  if (configured !== "" && configured !== "crop") {
    const given = path.resolve(workspace ?? home, configured.replace(/^~(?=[/\\])/, () => home).replace("${workspaceFolder}", () => workspace ?? home));
    return [given, `${given}.exe`, path.join(given, name)].find(isProgram);
  }

  // A relative entry of the PATH would run a program that came with the open folder.
  const folders = [...searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder)), path.join(home, ".dotnet", "tools")];
  return folders.map((folder) => path.join(folder, name)).find(isProgram);
}

export interface Run {
  /** Null if a signal ended it. */
  code: number | null;
  output: string;
  errors: string;
}

/** Runs `crop` without a shell. Stopping interrupts it, upon which it saves the best plan so far. */
export function run(program: string, args: string[], folder: string, onLine: (line: string) => void, stop: AbortSignal): Promise<Run> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
    const result = { output: "", errors: "" };
    child.stdout.setEncoding("utf8").on("data", (text: string) => (result.output += text));
    createInterface(child.stderr).on("line", (line) => {
      result.errors += `${line}\n`;
      onLine(line);
    });
    stop.addEventListener("abort", () => child.kill("SIGINT"));
    child.on("error", reject).on("close", (code) => {
      resolve({ ...result, code });
    });
  });
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
