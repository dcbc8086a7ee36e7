// Runs the bank example under both compilers.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { root } from "./root.mjs";

for (const compiler of ["babel", "swc"]) {
  const args = ["run", "--compiler", compiler, "src/main.ts"];
  console.log(`\n$ weftwork ${args.join(" ")}`);
  const cwd = path.join(root, "examples/bank");
  const { status } = spawnSync(process.execPath, [path.join(root, "dist/cli.js"), ...args], { cwd, stdio: "inherit" });
  if (status !== 0) process.exit(1);
}
