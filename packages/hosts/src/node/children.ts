// Has the worker threads and forked processes of a program woven as it is.
import { syncBuiltinESMExports } from "node:module";
import threads, { type WorkerOptions } from "node:worker_threads";
import type { Program } from "./program.js";

/** Of the query by which `register.js` is told whose child it is in. */
export const PROGRAM_KEY = "program";

/** `isPreloaded` says that Node's own options load the hooks. It passes those on, unless a worker is given others. */
export function passOn(program: Program, isPreloaded: boolean): void {
  const register = new URL("./register.js", import.meta.url);
  register.searchParams.set(PROGRAM_KEY, JSON.stringify(program));
  const [inherited, option] = [[...process.execArgv], `--import=${register.href}`];
  // `fork` reads this list, and a worker does not.
  if (!isPreloaded) process.execArgv.push(option);

  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [script, options]: [string | URL, WorkerOptions?], target): object {
      const start = (execArgv: string[] | undefined): object =>
        Reflect.construct(Worker, [script, { ...options, execArgv }], target) as object;
      if (options?.execArgv) return start([...options.execArgv, option]);
      try {
        return start(isPreloaded ? undefined : [...inherited, option]);
      } catch (error) {
        // Some of the process's options, such as V8's, hold for all threads and cannot be given to one.
        if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INVALID_EXEC_ARGV") throw error;
        return start([option]);
      }
    },
  });
  syncBuiltinESMExports();
}
