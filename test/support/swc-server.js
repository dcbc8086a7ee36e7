// Weaves one folder after another with SWC's plugin, whose warnings can only be seen from outside its process.
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { weaveFolder } from "./weave-folder.js";

/** Its `weave` gives what that of a scratch project gives, without the cost of a new process. */
export function startSwcServer() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-"));
  // Unlike a pipe, a file has all that was written by the time that the answer comes.
  const log = path.join(scratch, "stderr.txt");
  const descriptor = fs.openSync(log, "a");
  const server = fork(import.meta.filename, { execArgv: [], stdio: ["ignore", "ignore", descriptor, "ipc"] });
  const exit = once(server, "exit");
  return {
    async weave(folder, settings) {
      fs.truncateSync(log);
      server.send({ folder, settings });
      const [status] = await Promise.race([once(server, "message"), exit]);
      return { status, stdout: "", stderr: fs.readFileSync(log, "utf8") };
    },
    stop() {
      server.kill();
      fs.closeSync(descriptor);
      fs.rmSync(scratch, { recursive: true, force: true });
    },
  };
}

if (process.argv[1] === import.meta.filename) {
  process.env.NO_COLOR = "1";
  process.on("message", ({ folder, settings }) => {
    process.env.NODE_ENV = settings.environment ?? "";
    process.chdir(folder);
    const status = weaveFolder("swc", settings);
    // Windows cannot remove the working directory of a process.
    process.chdir(import.meta.dirname);
    process.send(status);
  });
}
