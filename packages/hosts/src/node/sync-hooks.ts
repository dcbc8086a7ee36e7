// Hooks of `module.registerHooks` run outside those of `import-hooks.ts`, and may drop what these gave. tsx does so for
// CommonJS, and Node then runs its text without `require`'s hooks. So a last hook weaves what comes out of them.
import Module, { syncBuiltinESMExports } from "node:module";
import { fileURLToPath } from "node:url";
import { isWoven } from "@weftwork/engine";
import { isOwnWork, isSourceFile, textIfPresent } from "@weftwork/files";
import type { Watch } from "@weftwork/modules";
import { compileOnLoad } from "./on-load.js";
import type { Program } from "./program.js";

interface Loaded {
  format?: string | null;
  source?: string | Uint8Array | null;
  responseURL?: string;
}

interface Hooks {
  load(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded;
}

/** By major version: the first release in which the two kinds of hook can be mixed. */
const MIXES_SINCE: Record<string, number[] | undefined> = { 22: [22, 3], 23: [Infinity], 24: [11, 1], 25: [1, 0] };

export function followSyncHooks(program: Program, watch: Watch | undefined): void {
  const host = Module as { registerHooks?: (hooks: Hooks) => unknown };
  const register = host.registerHooks;
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);
  const [leastMinor = 0, leastPatch = 0] = MIXES_SINCE[major] ?? [];
  if (!register || minor < leastMinor || (minor === leastMinor && patch < leastPatch)) return;

  const load: Hooks["load"] = (url, context, next) => {
    const loaded = next(url, context);
    const file = url.startsWith("file:") ? fileURLToPath(url) : "";
    if (loaded.format !== "commonjs" || !loaded.source || !isSourceFile(file)) return loaded;
    const given = Buffer.from(loaded.source).toString();
    const written = textIfPresent(file);
    if (given === written || isOwnWork() || isWoven(file, given)) return loaded;
    const compiled = compileOnLoad({ file, given, written }, () => "commonjs", program, watch);
    return compiled ? { ...loaded, source: compiled.code, responseURL: url } : loaded;
  };
  // Node does not tell which hooks it has, and any such hook changes how it loads CommonJS.
  if (/\btsx\b/.test([...process.execArgv, process.env.NODE_OPTIONS].join(" "))) register({ load });
  host.registerHooks = (hooks) => [register(hooks), register({ load })][0];
  syncBuiltinESMExports();
}
