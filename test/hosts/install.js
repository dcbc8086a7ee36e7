// Installs each set of `versions/` with the packed package, outside the checkout. A set is kept for the next run.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { NO_NPM_SETTINGS } from "../support/npm.js";

const root = path.join(import.meta.dirname, "../..");
const env = { ...process.env, ...NO_NPM_SETTINGS };
const npm = (cwd, ...args) => promisify(execFile)("npm", [...args, "--loglevel=error"], { cwd, env });

export default async function setup({ provide }) {
  const packed = fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-packed-"));
  const pack = async (name, ...args) => {
    await npm(root, "pack", ...args, "--pack-destination", packed);
    const file = fs.readdirSync(packed).find((it) => new RegExp(`^${name}-\\d`).test(it));
    return path.join(packed, file);
  };
  const [full, runtime] = await Promise.all([pack("weftwork"), pack("weftwork-runtime", "-w", "weftwork-runtime")]);

  const install = async (name) => {
    const from = path.join(import.meta.dirname, "versions", name);
    const hash = createHash("sha256")
      .update(fs.readFileSync(path.join(from, "package-lock.json")))
      .digest("hex");
    const folder = path.join(fs.realpathSync(os.tmpdir()), `weftwork-hosts-${name}-${hash.slice(0, 12)}`);
    if (!fs.existsSync(path.join(folder, "node_modules/.package-lock.json"))) {
      fs.cpSync(from, folder, { recursive: true });
      await npm(folder, "ci");
    }
    for (const own of ["weftwork", "weftwork-runtime"])
      fs.rmSync(path.join(folder, "node_modules", own), { recursive: true, force: true });
    await npm(folder, "install", "--no-save", "--prefer-offline", full, runtime);
    return [name, folder];
  };
  const names = fs.readdirSync(path.join(import.meta.dirname, "versions"));
  provide("installs", Object.fromEntries(await Promise.all(names.map(install))));
  provide("tarballs", { full, runtime });
  return () => fs.rmSync(packed, { recursive: true });
}
