// Has cargo build for Wasm, with whichever toolchain this machine has.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { root } from "./root.mjs";

/** @typedef {{ name: string, cargo: string, rustc: string, args: string[], flags: string[], env: NodeJS.ProcessEnv }} Toolchain */

/**
 * Prefers rustup's prebuilt standard library, and otherwise builds it from Debian's packages.
 * @param {string} target
 * @returns {Toolchain}
 */
function toolchainFor(target) {
  const installed = spawnSync("rustup", ["target", "list", "--installed"], { encoding: "utf8" });
  if (installed.stdout?.includes(target)) {
    return { name: "rustup", cargo: "cargo", rustc: "rustc", args: [], flags: [], env: {} };
  }
  if (!fs.existsSync("/usr/bin/wasm-ld-19") || !fs.existsSync("/usr/bin/cargo")) {
    console.error(`No Rust toolchain for ${target}. Run one of:
  rustup target add wasm32-wasip1 wasm32-unknown-unknown
  apt-get install --no-install-recommends rustc-web cargo-web rust-web-src wasi-libc lld-19`);
    process.exit(1);
  }
  const wasi = target === "wasm32-wasip1" ? ["-Clink-self-contained=no", "-L/usr/lib/wasm32-wasi"] : [];
  return {
    name: "debian",
    cargo: "/usr/bin/cargo",
    rustc: "/usr/bin/rustc",
    args: ["-Zbuild-std=std,panic_abort"],
    flags: ["-Clinker=wasm-ld-19", ...wasi],
    env: { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1" },
  };
}

/**
 * Keeps local paths out of the Wasm. Cargo names the workspace's own files by relative paths already.
 * @param {Toolchain} toolchain
 * @returns {string[]}
 */
function remapFlags(toolchain) {
  const registries = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"), "registry", "src");
  const sysroot = execFileSync(toolchain.rustc, ["--print", "sysroot"], { encoding: "utf8" }).trim();
  const library = path.join(sysroot, "lib/rustlib/src/rust");
  const libraries = fs.existsSync(library) ? [library, fs.realpathSync(library)] : [];
  return [
    ...fs.readdirSync(registries).map((name) => `${path.join(registries, name)}=crates`),
    ...libraries.map((folder) => `${folder}=rust`),
  ].map((mapping) => `--remap-path-prefix=${mapping}`);
}

/**
 * Gives the folder that has the result. It ends the process if the build fails.
 * @param {string} target
 * @param {string} profile
 * @param {string[]} selection Cargo's options that say what to build.
 * @returns {string}
 */
export function cargoWasm(target, profile, selection) {
  const toolchain = toolchainFor(target);
  const targetDir = path.resolve(root, process.env.CARGO_TARGET_DIR ?? "target", `wasm-${toolchain.name}`);
  // Unpacks the dependencies, so that their folder exists to be remapped.
  execFileSync(toolchain.cargo, ["fetch", "--locked"], { cwd: root, stdio: "inherit" });
  // Every V8 that Node has can run SIMD. SWC's hosts have several engines.
  const features = target === "wasm32-unknown-unknown" ? ["-Ctarget-feature=+simd128"] : [];
  const flags = ["--cfg=swc_ast_unknown", ...features, ...toolchain.flags, ...remapFlags(toolchain)];
  const env = {
    ...process.env,
    ...toolchain.env,
    CARGO_TARGET_DIR: targetDir,
    CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f"),
  };
  const args = ["build", "--locked", ...selection, "--profile", profile, "--target", target, ...toolchain.args];
  if (spawnSync(toolchain.cargo, args, { cwd: root, stdio: "inherit", env }).status !== 0) process.exit(1);
  return path.join(targetDir, target, profile);
}
