// `bun --preload weftwork/register`
import { syncBuiltinESMExports } from "node:module";
import threads from "node:worker_threads";
import { SOURCE_FILTER, loaderOf, type PluginBuilder } from "../hosts/for-bun.js";
import { Loading } from "./loading.js";

declare const Bun: {
  main: string;
  isMainThread: boolean;
  plugin(plugin: { name: string; setup(builder: PluginBuilder): void }): void;
};

const loading = new Loading(Bun.main, Bun.isMainThread);

Bun.plugin({
  name: "weftwork",
  setup: (builder) =>
    builder.onLoad(SOURCE_FILTER, ({ path: file }) =>
      loading.load(file, { keepsLines: true, sourceMap: false }, ({ code }) => ({
        contents: code,
        loader: loaderOf(file),
      })),
    ),
});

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
