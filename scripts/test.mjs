// Builds the package and runs the tests. The Rust tests need cargo, and the rest do not.
import { spawnSync } from "node:child_process";
import { POSTGRES } from "./postgres.mjs";
import { root } from "./root.mjs";

/** @param {string} command */
function passes(command) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" };
  return spawnSync(command, { cwd: root, shell: true, stdio: "inherit", env }).status === 0;
}

const hasCargo = spawnSync("cargo", ["--version"]).status === 0;
const results = [passes("turbo run build") && passes("vitest run"), !hasCargo || passes("cargo test --locked --quiet")];
if (!hasCargo) console.log("Skipped the Rust tests, as cargo was not found. The others ran on the committed Wasm.");
if (spawnSync("redis-server", ["--version"]).status !== 0)
  console.log("Skipped the tests that need Redis, as redis-server was not found.");
if (!POSTGRES) console.log("Skipped the tests that need PostgreSQL, as initdb was not found.");
process.exitCode = results.includes(false) ? 1 : 0;
