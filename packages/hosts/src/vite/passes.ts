// A framework calls Vite once for the server and once for the client, and nothing tells a plugin which call is the last.
// So advice that no pass has woven is reported when the process ends.
import path from "node:path";
import { WeftworkError, isError, parseConfig, type Diagnostic } from "@weftwork/engine";
import { isFile, readIfPresent } from "@weftwork/files";
import { Passes, type Driver } from "@weftwork/project";
import { report } from "../report.js";
import type { ResolvedConfig } from "./config.js";

interface Held {
  diagnostics: Diagnostic[];
  logger: ResolvedConfig["logger"];
}

/** Vite makes the plugin anew each time that it reads its config file, so these outlive one. They are by Weftwork's config. */
const programs = new Map<string, Passes>();
const held = new Map<Passes, Held>();

export function passesOf(driver: Driver): Passes {
  const key = driver.validProject()?.file ?? driver.cwd;
  const passes = programs.get(key) ?? new Passes();
  programs.set(key, passes);
  return passes;
}

/** Reports the advice that no pass has woven, or holds that back while another pass may come. */
export function judgePasses(passes: Passes, config: ResolvedConfig, warn: (message: string) => void): void {
  const diagnostics = passes.unbuilt();
  if (diagnostics.length === 0 || hasPassInOtherCommand(config)) return;
  // A watcher has no end, and an error should stop the build before it writes.
  const isUrgent = Boolean(config.build.watch) || diagnostics.some(isError);
  if (isUrgent && !showsOtherPasses(config)) return report(passes.verdict(), warn);
  if (!process.listeners("exit").includes(reportHeld)) process.on("exit", reportHeld);
  held.set(passes, { diagnostics, logger: config.logger });
}

/** What earlier passes left open says nothing once another has ended, or failed. */
export function dropHeld(passes: Passes): void {
  held.delete(passes);
}

function reportHeld(): void {
  for (const { diagnostics, logger } of held.values()) {
    for (const found of diagnostics) {
      if (isError(found)) logger.error(found.message);
      else logger.warn(`warning: ${found.message}`);
    }
    if (diagnostics.some(isError)) process.exitCode ||= 1;
  }
}

/** A manifest is written for a server to read. */
function showsOtherPasses({ builder, appType, build }: ResolvedConfig): boolean {
  return Boolean(builder || appType === "custom" || build.ssr || build.manifest || build.ssrManifest);
}

/** As in `vite build && vite build --ssr`. What the other command weaves cannot be known, so the files on disk decide. */
function hasPassInOtherCommand({ root, builder, build }: ResolvedConfig): boolean {
  const commands = buildCommands(root);
  const serverCommands = commands.filter((words) => words.includes("--ssr"));
  if (serverCommands.length > 0 && serverCommands.length < commands.length) return true;
  if (builder) return false;
  return build.ssr ? isFile(path.join(root, "index.html")) : Boolean(build.ssrManifest);
}

/** The words of each `vite build` in the scripts of the package, which may lie above Vite's root. */
function buildCommands(root: string): string[][] {
  const manifest = [root, process.cwd()].map((folder) => path.join(folder, "package.json")).find(isFile);
  const content = manifest && readIfPresent(manifest);
  if (!content) return [];
  try {
    const { scripts = {} } = Object(parseConfig(manifest, content).value) as { scripts?: Record<string, unknown> };
    return Object.values(scripts)
      .flatMap((script) => String(script).split(/[&|;]/))
      .map((command) => command.split(/[\s="']+/))
      .filter((words) => words.includes("vite") && words.includes("build"));
  } catch (error) {
    // The package manager reports a manifest that does not parse.
    if (error instanceof WeftworkError) return [];
    throw error;
  }
}
