// The hooks for `module.registerHooks`. They run on the program's own thread, and take only imports: what `require` loads
// is left to `require-hook.ts`, which comes after such hooks as ts-node's.
import Module, {
  syncBuiltinESMExports,
  type LoadFnOutput,
  type LoadHookContext,
  type ResolveFnOutput,
  type ResolveHookContext,
} from "node:module";
import { isOwnWork } from "@weftwork/files";
import type { ImportSteps, Steps } from "./imports.js";

type Next<Context, Result> = (request: string, context: Context) => Result;
type Hook<Context, Result> = (request: string, context: Context, next: Next<Context, Result>) => Result;

interface Hooks {
  resolve?: Hook<ResolveHookContext, ResolveFnOutput>;
  load?: Hook<LoadHookContext, LoadFnOutput>;
}

interface Host {
  registerHooks?: (hooks: Hooks) => { deregister(): void };
  register?: (...args: unknown[]) => void;
}

/**
 * By major version: the first release whose synchronous hooks are sound. Before it they fail beside any asynchronous hook,
 * and leave imported CommonJS with no `require.cache`.
 */
const SOUND_SINCE: Record<number, [minor: number, patch: number] | undefined> = {
  22: [22, 3],
  23: [Infinity, 0],
  24: [11, 1],
  25: [1, 0],
};

function hasSoundSyncHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);
  const [leastMinor, leastPatch] = SOUND_SINCE[major] ?? [0, 0];
  return minor > leastMinor || (minor === leastMinor && patch >= leastPatch);
}

/** Hooks `import`. `registerAsyncHooks` starts the hooks that stand in where the synchronous ones cannot serve. */
export function hookImport(imports: ImportSteps, registerAsyncHooks: () => void): void {
  const host = Module as unknown as Host;
  const { register, registerHooks } = host;
  if (!registerHooks) return registerAsyncHooks();

  // A later hook runs outside ours, and may drop what ours gave. So each is followed by one that looks at its result.
  const lastHooks: Hooks = {
    resolve: forImports((specifier, context, next) =>
      imports.noteResolved(context.parentURL, next(specifier, context)),
    ),
    load: forImports((url, context, next) => imports.weaveIfDropped(url, next(url, context))),
  };
  host.registerHooks = (hooks) => {
    const registered = registerHooks(hooks);
    registerHooks(lastHooks);
    return registered;
  };
  syncBuiltinESMExports();
  if (!hasSoundSyncHooks()) return registerAsyncHooks();

  const own = registerHooks({
    resolve: forImports((specifier, context, next) => runSteps(imports.resolve(specifier, context), next)),
    load: forImports((url, context, next) => runSteps(imports.load(url, context), next)),
  });
  if (!register) return;

  // Node runs each asynchronous hook before all synchronous ones. To stay ahead of a later one, ours must be of its kind.
  let hasHandedOver = false;
  host.register = (...args) => {
    if (!hasHandedOver) {
      hasHandedOver = true;
      own.deregister();
      registerAsyncHooks();
      registerHooks(lastHooks);
    }
    register(...args);
  };
  syncBuiltinESMExports();
}

function forImports<Context extends { conditions: string[] }, Result>(
  hook: Hook<Context, Result>,
): Hook<Context, Result> {
  return (request, context, next) => {
    // Some Nodes give a set.
    const isImport = Array.from(context.conditions).includes("import");
    return isImport && !isOwnWork() ? hook(request, context, next) : next(request, context);
  };
}

function runSteps<Context, Result>(steps: Steps<Context, Result>, next: Next<Context, Result>): Result {
  let step = steps.next();
  while (!step.done) {
    let result: Result;
    try {
      result = next(...step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}
