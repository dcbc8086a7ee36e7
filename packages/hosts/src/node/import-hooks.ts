// The hooks for `module.register`. Node runs them on a thread of their own.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { ImportSteps, type Steps } from "./imports.js";
import type { Program } from "./program.js";

export interface HookData {
  program: Program;
  /** Takes the files that `node --watch` should watch. */
  port?: MessagePort;
}

let imports: ImportSteps;

export const initialize: InitializeHook<HookData> = ({ program, port }) => {
  imports = new ImportSteps(program, port && ((file) => port.postMessage(file)));
};

export const resolve: ResolveHook = (specifier, context, next) => runSteps(imports.resolve(specifier, context), next);

export const load: LoadHook = (url, context, next) => runSteps(imports.load(url, context), next);

async function runSteps<Context, Result>(
  steps: Steps<Context, Result>,
  next: (request: string, context: Context) => Result | Promise<Result>,
): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    let result: Result;
    try {
      result = await next(...step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}
