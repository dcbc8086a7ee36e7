// The two committed Wasm files, and the stamp that ties each to the sources it was built from.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { root } from "./root.mjs";

/** @typedef {{ crate: string, target: string, profile: string, file: string, sources: string[] }} Artifact */

const ENGINE = [
  "diagnostics",
  "text",
  "facts",
  "pointcut",
  "config",
  "prefilter",
  "analysis",
  "lints",
  "emit",
  "engine",
];

/** @type {Artifact[]} */
export const artifacts = [
  {
    crate: "weftwork-engine-wasm",
    target: "wasm32-unknown-unknown",
    profile: "small",
    file: "packages/engine/engine.wasm",
    sources: [...ENGINE, "swc-syntax", "swc-text", "boundary", "engine-wasm"],
  },
  {
    crate: "weftwork-swc-plugin-wasm",
    target: "wasm32-wasip1",
    profile: "release",
    file: "swc/plugin.wasm",
    sources: [...ENGINE, "swc-syntax", "swc-plugin", "swc-plugin-wasm"],
  },
];

export const STAMP_SECTION = "weftwork-sources";

/**
 * A hash of all that the artifact is compiled from. Line ends do not count, as git may convert them.
 * @param {Artifact} artifact
 * @returns {string}
 */
export function hashSources(artifact) {
  const files = artifact.sources.flatMap((crate) =>
    fs
      .readdirSync(path.join(root, "crates", crate), { recursive: true, encoding: "utf8" })
      .map((name) => name.replaceAll("\\", "/"))
      .filter((name) => /\.(rs|toml)$/.test(name) && !/^(tests|examples)\//.test(name))
      .map((name) => `crates/${crate}/${name}`),
  );
  const hash = createHash("sha256");
  for (const file of ["Cargo.toml", "Cargo.lock", "packages/aspects/aspects.jsonc", ...files].sort()) {
    hash.update(`${file}\0${fs.readFileSync(path.join(root, file), "utf8").replaceAll("\r\n", "\n")}\0`);
  }
  return hash.digest("hex");
}

/**
 * Appends a custom section, whose size must fit the one byte that is written for it.
 * @param {Buffer} wasm
 * @param {string} stamp
 * @returns {Buffer}
 */
export function withStamp(wasm, stamp) {
  const section = Buffer.concat([Buffer.of(STAMP_SECTION.length), Buffer.from(STAMP_SECTION + stamp)]);
  return Buffer.concat([wasm, Buffer.of(0, section.length), section]);
}
