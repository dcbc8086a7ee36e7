// A Redis server of a test's own, on loopback.
import { spawnSync } from "node:child_process";
import net from "node:net";
import { eventually, start } from "./processes.js";

/** CI installs it, so there its absence is a failure. */
export const hasRedis = Boolean(process.env.CI) || spawnSync("redis-server", ["--version"]).status === 0;

export function freePort() {
  return new Promise((resolve) => {
    const server = net.createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

export async function startRedis(...options) {
  const port = String(await freePort());
  let server;
  const up = async () => {
    server = start("redis-server", [
      "--bind",
      "127.0.0.1",
      "--port",
      port,
      "--save",
      "",
      "--appendonly",
      "no",
      ...options,
    ]);
    await eventually(server.output).toContain("Ready to accept connections");
  };
  await up();
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    up,
    down: () => server.stop(),
    cli: (...args) =>
      spawnSync("redis-cli", ["-h", "127.0.0.1", "-p", port, ...args], { encoding: "utf8" }).stdout.trim(),
  };
}
