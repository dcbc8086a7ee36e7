// Fails if a committed Wasm file was not built from the sources beside it, or names a folder of the machine that built it.
import fs from "node:fs";
import path from "node:path";
import { root } from "./root.mjs";
import { STAMP_SECTION, artifacts, hashSources } from "./wasm-artifacts.mjs";

const LOCAL_PATH = /(\/(home|root|Users|usr|work|tmp)\/|registry\/src|[A-Z]:\\Users)[ -~]{0,60}/;

for (const artifact of artifacts) {
  const text = fs.readFileSync(path.join(root, artifact.file), "latin1");
  const isCurrent = text.endsWith(STAMP_SECTION + hashSources(artifact));
  const local = LOCAL_PATH.exec(text)?.[0];
  if (!isCurrent) console.error(`${artifact.file} is stale. Run \`npm run build:wasm\` and commit it.`);
  if (local) console.error(`${artifact.file} holds a local path: ${local}`);
  if (!isCurrent || local) process.exitCode = 1;
}
