// Scratch projects that have `weftwork` installed, and the commands that tests run in them.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { weaveFolder } from "./weave-folder.js";

export const root = path.join(import.meta.dirname, "../..");
export const COMPILERS = ["babel", "swc"];
export const EVERY_FUNCTION =
  "execution(* *(..)) || execution(new(..)) || execution(get * *(..)) || execution(set * *(..))";

export const QUIET_CHROMIUM = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** A value that is neither a string nor a buffer is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || Buffer.isBuffer(content);
    fs.writeFileSync(path.join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
}

/** It is removed when the test ends. `copy` is a folder to start from, and `link` names packages of `linkFrom` to install. */
export function project(files = {}, { copy, link = [], linkFrom = root, prefix = "weftwork-", env } = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, { "package.json": { type: "module" } });
  if (copy) fs.cpSync(copy, folder, { recursive: true });
  writeFiles(folder, files);
  for (const name of ["weftwork", ...link]) {
    const location = path.join(folder, "node_modules", name);
    fs.mkdirSync(path.dirname(location), { recursive: true });
    fs.symlinkSync(name === "weftwork" ? root : path.join(linkFrom, "node_modules", name), location, "junction");
  }

  const node = (...args) => run(process.execPath, args, { cwd: folder, env });
  return {
    folder,
    node,
    weftwork: (...args) => node(path.join(root, "dist/cli.js"), ...args),
    /** Weaves `src` in place. What the SWC plugin prints can only be seen from outside its process. */
    weave: (compiler, settings = {}) =>
      compiler === "swc" && settings.weave !== false
        ? node(path.join(root, "test/support/weave-folder.js"), compiler, JSON.stringify(settings))
        : asIfStarted(folder, env, () => weaveFolder(compiler, settings)),
    read: (name) => fs.readFileSync(path.join(folder, name), "utf8"),
    exists: (name) => fs.existsSync(path.join(folder, name)),
    write: (more) => writeFiles(folder, more),
    /** A symbolic link at `name`, with `target` from its folder. */
    link(name, target) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.symlinkSync(target, path.join(folder, name));
    },
  };
}

export function run(command, args, options) {
  const env = { ...process.env, NODE_ENV: "", NO_COLOR: "1", ...options?.env };
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 600_000,
    ...options,
    env,
  });
  return { status, stdout, stderr };
}

/** Runs `main` as `run` would run a program, but in this process, where the compilers are loaded and warm. */
function asIfStarted(folder, env, main) {
  const before = { cwd: process.cwd(), env: process.env, warn: console.warn, error: console.error };
  let stderr = "";
  process.chdir(folder);
  process.env = { ...process.env, NODE_ENV: "", ...env };
  console.warn = console.error = (text) => (stderr += `${text}\n`);
  try {
    return { status: main(), stdout: "", stderr };
  } finally {
    process.chdir(before.cwd);
    [process.env, console.warn, console.error] = [before.env, before.warn, before.error];
  }
}

/** Gives what the command printed, and fails with its errors if it failed. */
export function succeed({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`Exit code ${status}\n${stderr}\n${stdout.slice(-2000)}`);
  return stdout;
}

/** A config with one aspect, whose module is `src/aspects.js`. */
export function configWith(advice, more = {}) {
  return { "weftwork.config.json": { aspects: [{ module: "./src/aspects.js", advice }], ...more } };
}

/** The messages of a failed build, without what each host prints around them. */
export function messagesOf(stderr) {
  const bare = stderr
    .replace(/\n+(Caused by|Stack backtrace):(\n {2,}.*|\n(?=\n*Stack)|\nStack backtrace:)*/g, "")
    .replace(/^(\/|[A-Z]:\\).*?\.\w+: /gm, "\n")
    .replace(/^ {2}x /gm, "\n")
    .replace(/^ {2}\| /gm, "");
  return `${bare.replace(/\n{3,}/g, "\n\n").trim()}\n`;
}
