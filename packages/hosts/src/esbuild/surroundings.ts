// What esbuild does not tell a plugin: whether the build can run again, and which files the later plugins load.

export interface Plugin {
  name: string;
  setup(build: { onLoad(options: { filter: RegExp }, callback: unknown): void }): unknown;
}

type Entry = (...args: never[]) => unknown;

export interface Library {
  build?: Entry;
  context?: Entry;
}

/** esbuild sets up its first plugin inside the call that starts the build. In doubt, the answer is no. */
export function isSingleBuild({ build, context }: Library = {}): boolean {
  return build !== undefined && context !== undefined && isInsideCallOf(build) && !isInsideCallOf(context);
}

/** V8 leaves out the frames down to that of the function, and all of them if it is not on the stack. */
function isInsideCallOf(entry: Entry): boolean {
  const framesBelow = (top: Entry): number => {
    const trace: { stack?: unknown } = {};
    Error.captureStackTrace(trace, top);
    return String(trace.stack).split("\n").length - 1;
  };
  return framesBelow(entry) > 0 && framesBelow(() => {}) === 0;
}

/** Tells whether one of the plugins, which are still to be set up, may want to load a file. */
export function loadingBy(plugins: Plugin[]): (file: string) => boolean {
  const filters: RegExp[] = [];
  const unseen = new Set(plugins);
  for (const plugin of unseen) {
    const { setup } = plugin;
    Reflect.set(plugin, "setup", (build: Parameters<Plugin["setup"]>[0]) => {
      plugin.setup = setup;
      unseen.delete(plugin);
      const onLoad: typeof build.onLoad = (options, callback) => {
        build.onLoad(options, callback);
        filters.push(options.filter);
      };
      return setup({ ...build, onLoad });
    });
  }
  return (file) => unseen.size > 0 || filters.some((filter) => file.search(filter) >= 0);
}
