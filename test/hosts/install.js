// Installs each set of `versions/` with the packed package, outside the checkout. A set is kept for the next run.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const root = path.join(import.meta.dirname, "../..");
// npm hands its own settings to scripts, and they would point a nested install at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(key)),
);
const npm = (cwd, ...args) => execFileSync("npm", [...args, "--loglevel=error"], { cwd, env, encoding: "utf8" });

export default function setup({ provide }) {
  const packed = fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-packed-"));
  npm(root, "pack", "--pack-destination", packed);
  const tarball = path.join(packed, fs.readdirSync(packed)[0]);

  const install = (name) => {
    const from = path.join(import.meta.dirname, "versions", name);
    const hash = createHash("sha256")
      .update(fs.readFileSync(path.join(from, "package-lock.json")))
      .digest("hex");
    const folder = path.join(fs.realpathSync(os.tmpdir()), `weftwork-hosts-${name}-${hash.slice(0, 12)}`);
    if (!fs.existsSync(path.join(folder, "node_modules/.package-lock.json"))) {
      fs.cpSync(from, folder, { recursive: true });
      npm(folder, "ci");
    }
    fs.rmSync(path.join(folder, "node_modules/weftwork"), { recursive: true, force: true });
    npm(folder, "install", "--no-save", "--prefer-offline", tarball);
    return [name, folder];
  };
  provide("installs", Object.fromEntries(["current", "other"].map(install)));
  return () => fs.rmSync(packed, { recursive: true });
}
