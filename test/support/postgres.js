// A PostgreSQL server of a test file's own, on loopback.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { POSTGRES } from "../../scripts/postgres.mjs";
import { freePort } from "./redis.js";

/** CI installs it, so there its absence is a failure. */
export const hasPostgres = Boolean(process.env.CI || POSTGRES);

export async function startPostgres() {
  const [folder, port] = [fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-postgres-")), await freePort()];
  // It refuses to run as root. Debian's package makes a user for it.
  const id = (flag) => Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }));
  const user = process.getuid() === 0 ? { uid: id("-u"), gid: id("-g") } : undefined;
  if (user) fs.chownSync(folder, user.uid, user.gid);
  const run = (tool, ...args) =>
    execFileSync(path.join(POSTGRES, tool), ["-D", folder, ...args], { ...user, cwd: folder, stdio: "ignore" });
  run("initdb", "--username=test", "--auth=trust", "--no-sync", "--no-locale");
  run("pg_ctl", "-w", "-o", `-h 127.0.0.1 -p ${port} -k '' -F`, "start");
  return {
    url: `postgres://test@127.0.0.1:${port}/postgres`,
    stop() {
      run("pg_ctl", "-w", "-m", "immediate", "stop");
      fs.rmSync(folder, { recursive: true });
    },
  };
}
