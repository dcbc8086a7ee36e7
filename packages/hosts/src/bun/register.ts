// `bun --preload weftwork/register`
import fs from "node:fs";
import { createRequire, syncBuiltinESMExports } from "node:module";
import path from "node:path";
import threads from "node:worker_threads";
import { asOwnWork, isFile, writeAtomically } from "@weftwork/files";
import type { Watch } from "@weftwork/modules";
import { splitId } from "../bundler/ids.js";
import { Loading } from "../preload/loading.js";
import { SOURCE_FILTER, loaderOf, type PluginBuilder } from "./set-up.js";

declare const Bun: {
  main: string;
  isMainThread: boolean;
  plugin(plugin: { name: string; setup(builder: PluginBuilder): void }): void;
};

const loading = new Loading(Bun.main, Bun.isMainThread);

const watch = process.execArgv.some((it) => /^--(watch|hot)$/.test(it)) ? watcher() : undefined;

Bun.plugin({
  name: "weftwork",
  setup: (builder) =>
    builder.onLoad(SOURCE_FILTER, ({ path: id }) => {
      const [file] = splitId(id);
      return loading.load(file, { keepsLines: true, sourceMap: false, watch }, ({ code }) => {
        watch?.(file);
        return { contents: code, loader: loaderOf(file) };
      });
    }),
});

/** Bun watches no file that a plugin has loaded. So it is given one to watch, which is written when such a file changes. */
function watcher(): Watch {
  const [signal, watched] = [path.resolve(".weftwork/reload.cjs"), new Set<string>()];
  writeAtomically(path.resolve(".weftwork/.gitignore"), "*\n");
  if (!isFile(signal)) writeAtomically(signal, "");
  asOwnWork(() => createRequire(import.meta.url)(signal));
  return (file) => {
    if (watched.size === watched.add(file).size) return;
    const onChange = (_: string, name: string | null): void => {
      if (name === path.basename(file)) fs.writeFileSync(signal, `// ${Date.now()}\n`);
    };
    // An editor may save by putting another file in its place.
    fs.watch(path.dirname(file), onChange).unref();
  };
}

// A worker gets no module that was preloaded.
const handler: ProxyHandler<new (...given: unknown[]) => object> = {
  construct(Worker, [script, options]: [unknown, { preload?: unknown }?], target): object {
    loading.hasWorkers = true;
    const preload = [import.meta.filename, options?.preload ?? []].flat();
    return Reflect.construct(Worker, [script, { ...options, preload }], target) as object;
  },
};
for (const holder of [globalThis, threads])
  Reflect.set(holder, "Worker", new Proxy(Reflect.get(holder, "Worker"), handler));
syncBuiltinESMExports();
