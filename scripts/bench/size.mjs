// What the runtime adds to a browser bundle that has before and around advice.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { cli, peer, printTable, scratch } from "./harness.mjs";

export function benchSize() {
  const advice = ["before", "around"].map((when) => ({ [when]: "execution(* add(..))", use: when }));
  const project = scratch({
    "weftwork.config.json": { aspects: [{ module: "./src/aspects.js", advice }] },
    "src/aspects.js": "export const before = () => {}, around = (jp) => jp.proceed();",
    "src/main.js": "export function add(a, b) { return a + b; }",
  });
  project.node(cli, "build", "src", "--out-dir", "dist");
  const imports = /import \{(.*)\} from "weftwork\/runtime"/.exec(
    fs.readFileSync(path.join(project.folder, "dist/main.js"), "utf8"),
  );
  const names = [...(imports?.[1] ?? "").matchAll(/(\w+) as/g)].map(([, name]) => name);

  const { buildSync } = createRequire(import.meta.url)(peer("esbuild"));
  /** @param {(string | undefined)[]} exports */
  const size = (exports) => {
    const stdin = { contents: `export { ${exports} } from "weftwork/runtime";`, resolveDir: project.folder };
    const options = { stdin, bundle: true, minify: true, format: "esm", legalComments: "none", write: false };
    return gzipSync(buildSync(options).outputFiles[0].contents, { level: 9 }).length;
  };
  printTable("The runtime, minified and gzipped, beside 1 KB", "B", [
    ["with before and around advice", 1024, size(names), 1],
    ["↳ without the code that explains cycles", 1024, size(names.filter((name) => name !== "explain"))],
  ]);
  printTable("The runtime in a bundle with one inlined before advice, minified, beside 300 bytes", "B", [
    ["it reads `jp.args`", 300, inlinedSize("console.log(jp.args[0]);"), 1],
    ["it reads `jp.signature.name` and prints `jp`", 300, inlinedSize("console.log(jp.signature.name, `${jp}`);"), 1],
    ["it reads `jp.signature.parameters`", 300, inlinedSize("console.log(jp.signature.parameters);")],
  ]);
}

/**
 * The bytes of the bundle that come from Weftwork's own files.
 * @param {string} body
 */
function inlinedSize(body) {
  const advice = [{ before: "execution(* add(..))", use: "note", inline: true }];
  const project = scratch({
    "weftwork.config.json": { aspects: [{ module: "./src/aspects.js", advice }] },
    "src/aspects.js": `export function note(jp) { ${body} }`,
    "src/main.js": "export function add(a, b) { return a + b; }",
  });
  project.node(cli, "build", "src", "--out-dir", "dist");
  const options = {
    absWorkingDir: project.folder,
    entryPoints: ["dist/main.js"],
    format: "esm",
    legalComments: "none",
  };
  const { buildSync } = createRequire(import.meta.url)(peer("esbuild"));
  const { metafile, outputFiles } = buildSync({ ...options, bundle: true, minify: true, metafile: true, write: false });
  if (!outputFiles[0].text.includes("console.log")) throw new Error("The bundle lacks the advice.");
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return inputs.reduce((sum, [file, { bytesInOutput }]) => sum + (file.startsWith("dist/") ? 0 : bytesInOutput), 0);
}
