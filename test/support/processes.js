// Long-running commands in tests.
import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished } from "vitest";

export function eventually(read) {
  return expect.poll(read, { timeout: 120_000, interval: 250 });
}

/** Starts a command, which is ended with all its children when the test ends. */
export function start(command, args, options) {
  const env = { ...process.env, NODE_ENV: "", NO_COLOR: "1", ...options?.env };
  const child = spawn(command, args, { detached: true, ...options, env });
  const exited = new Promise((resolve) => child.on("exit", resolve));
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
  const stop = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    return exited;
  };
  onTestFinished(stop);
  const output = () => stripVTControlCharacters(printed);
  return {
    stop,
    output,
    /** Forgets what it has printed so far. */
    clear: () => (printed = ""),
    /** Waits for the address that a server prints. */
    async url() {
      const pattern = /http:\/\/127\.0\.0\.1:\d+/;
      await eventually(output).toMatch(pattern);
      return pattern.exec(output())[0];
    },
  };
}
