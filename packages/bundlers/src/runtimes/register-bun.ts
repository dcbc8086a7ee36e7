// `bun --preload weftwork/register`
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
