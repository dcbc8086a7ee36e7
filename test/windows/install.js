// Installs the packed package and the hosts for Windows, outside the checkout, and starts Wine where it is needed.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { NO_NPM_SETTINGS } from "../support/npm.js";
import { startWine, stopWine } from "./wine.js";

const root = path.join(import.meta.dirname, "../..");
const FOR_WINDOWS = ["--os=win32", "--cpu=x64", "--ignore-scripts", "--no-bin-links", "--no-audit", "--prefer-offline"];
/** Projects lie in the install, so their paths have a space, a letter outside ASCII, and what a pattern must escape. */
const INSTALL_NAME = "Zoë's work (1+1)";

export default async function setup({ provide }) {
  const temporary = fs.realpathSync.native(os.tmpdir());
  const scratch = fs.mkdtempSync(path.join(temporary, "weftwork-windows-"));
  const prefix = path.join(scratch, "wine");
  const isNative = process.platform === "win32";
  const tearDown = () => {
    if (!isNative && fs.existsSync(prefix)) stopWine(prefix);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };

  // The hosts are kept for the next run.
  const lock = fs.readFileSync(path.join(import.meta.dirname, "package-lock.json"));
  const kept = path.join(temporary, `weftwork-windows-${createHash("sha256").update(lock).digest("hex").slice(0, 12)}`);
  const folder = path.join(kept, INSTALL_NAME);
  try {
    await install(folder, scratch);
    provide("windows", isNative ? onWindows(folder) : underWine(folder, prefix, path.join(scratch, "other")));
  } catch (error) {
    tearDown();
    throw error;
  }
  return tearDown;
}

/** Each place has a `folder`, as the tests see it, and a `path`, as the programs on Windows do. */
function onWindows(folder) {
  const other = process.env.WEFTWORK_OTHER_DRIVE;
  return { install: { folder, path: folder }, otherDrive: other ? { folder: other, path: other } : undefined };
}

function underWine(folder, prefix, other) {
  fs.mkdirSync(prefix);
  fs.mkdirSync(other);
  return {
    wine: startWine(prefix, { "d:": path.dirname(folder), "e:": other }),
    install: { folder, path: `D:\\${INSTALL_NAME}` },
    otherDrive: { folder: other, path: "E:\\" },
  };
}

async function install(folder, scratch) {
  const installHosts = async () => {
    if (fs.existsSync(path.join(folder, "node_modules/.package-lock.json"))) return;
    for (const name of ["package.json", "package-lock.json"])
      fs.cpSync(path.join(import.meta.dirname, name), path.join(folder, name));
    await npm(folder, "ci", ...FOR_WINDOWS);
  };
  await Promise.all([npm(root, "pack", "--pack-destination", scratch), installHosts()]);
  const tarball = fs.readdirSync(scratch).find((name) => name.endsWith(".tgz"));
  fs.rmSync(path.join(folder, "node_modules/weftwork"), { recursive: true, force: true });
  await npm(folder, "install", "--no-save", ...FOR_WINDOWS, path.join(scratch, tarball));
}

/** On Windows, the command `npm` is a batch file, which only a shell can start. */
function npm(cwd, ...args) {
  const script = process.env.npm_execpath;
  if (!script) throw new Error("Start these tests with `npm run test:windows`.");
  const env = { ...process.env, ...NO_NPM_SETTINGS };
  return promisify(execFile)(process.execPath, [script, ...args, "--loglevel=error"], { cwd, env });
}
