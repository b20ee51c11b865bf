// Bundles the extension into one file, beside the licences of all that is in it, and compiles the tests.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };
const { metafile } = await build({ ...common, entryPoints: ["src/extension.ts"], outdir: "dist", external: ["vscode"], minify: true, metafile: true });
await build({ ...common, entryPoints: ["test/*.test.ts"], outdir: "dist/test", packages: "external" });

const packages = new Set(Object.keys(metafile.inputs).flatMap((input) => /^.*node_modules\/[^/]+/.exec(input) ?? []));
const notices = [...packages].map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
  return `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
writeFileSync("dist/LICENSES.txt", [`CropLang\n\n${readFileSync("../LICENSE", "utf8")}`, ...notices].join("\n\n"));
