// Builds and stamps the Wasm files. Usage: build-wasm.mjs [--quick] [engine | swc]
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { cargoWasm } from "./cargo-wasm.mjs";
import { root } from "./root.mjs";
import { artifacts, hashSources, withStamp } from "./wasm-artifacts.mjs";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { quick: { type: "boolean" } } });

for (const artifact of artifacts.filter(({ crate }) => crate.includes(positionals[0] ?? ""))) {
  const stamp = values.quick ? "quick build" : hashSources(artifact);
  const folder = cargoWasm(artifact.target, values.quick ? "quick" : artifact.profile, ["-p", artifact.crate]);
  const built = path.join(folder, `${artifact.crate.replaceAll("-", "_")}.wasm`);
  fs.writeFileSync(path.join(root, artifact.file), withStamp(fs.readFileSync(built), stamp));
  console.log(`Built ${artifact.file}`);
}
